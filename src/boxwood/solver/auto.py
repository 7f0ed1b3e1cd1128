import os
from boxwood.solver.strategies import *
from boxwood.propagators.relaxation import LinearRelaxation
from boxwood.propagators.portfolio import Portfolio
from boxwood.branchers.candidates import knobs
def E(n,d): return type(d)(os.environ.get(n,d))
def auto(home, system, settings):
    home.threshold=E("TH",0.1)
    knobs(E("NL",0.0),E("PW",0.0))
    f=system.filters
    if E("REP",0)==0:
        f=[HC4(p.relation) if isinstance(p,HC4) else p for p in f]
        for p in f: p.repeats=False
    st={"a":lambda:ACID(system.unknowns,E("S",10),using=f,gain=E("G",0.002),threshold=E("T",0.1),learning=E("LE",50),cycle=20*E("LE",50)),
        "c":lambda:CID(system.unknowns,E("S",4),using=f,threshold=E("T",0.1)),
        "b":lambda:ThreeBCID(system.unknowns,E("S",10),using=f,threshold=E("T",0.1)),
        "l":lambda:LinearRelaxation(system.relations),"n":lambda:newton(system,matrix="slopes")[0]}
    add(home,[Portfolio([st[c]() for c in E("K","lan")],f)])
    P=E("P",0.5); LG=E("LG",0.0)
    def point(home,x):
        d=home[x]; lo,hi=d.lo,d.hi
        if LG and d.is_bounded:
            if lo<0<hi and E("Z",0) and min(-lo,hi)>1e-3*(hi-lo): return 0.0
            a,b=(lo,hi) if hi>=-lo else (-hi,-lo)
            m=max(abs(a),1.0)
            if b>LG*m: return (1 if hi>=-lo else -1)*(m*b)**.5
        return lo+P*(hi-lo)
    home.branch(Bisection(system.unknowns,"smear",point=point))
    return home,"smear"
