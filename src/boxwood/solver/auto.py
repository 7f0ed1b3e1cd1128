import os
from boxwood.solver.strategies import *
from boxwood.propagators.relaxation import LinearRelaxation
from boxwood.propagators.portfolio import Portfolio
from boxwood.solver import presolve
from boxwood.expressions.formula import *
from boxwood.branchers.multisplit import Multisplit
def E(n,d): return type(d)(os.environ.get(n,d))
def auto(home, system, settings):
    home.threshold=E("TH",0.1)
    plain=[p.relation for p in system.filters if type(p) is HC4]
    others=[p for p in system.filters if type(p) is not HC4]
    graph,roots=common_graph(plain)
    senses=[r.sense for r in plain]
    home=home.without_propagators()
    rew=presolve.rewritten(home,graph,roots,senses)
    f=[HC4(r) for r in rew]
    for p in f: p.repeats=bool(E("REP",0))
    f+=others
    add(home,f)
    shared=[NodeRelation(graph,r,s) for r,s in zip(roots,senses)] if len(plain)==len(system.relations) else system.relations
    if E("LR",0): shared=rew
    U=system.unknowns
    def stages(U,f,shared,eqs):
        st={"a":lambda:ACID(U,E("S",10),using=f,gain=E("G",0.002),threshold=E("T",0.1),learning=E("LE",50),cycle=20*E("LE",50)),
        "l":lambda:LinearRelaxation(shared),"n":lambda:Newton(eqs,U,matrix="slopes",disjunctions=system.disjunctions)}
        return Portfolio([st[c]() for c in E("K","lan")],f)
    B=E("B","")
    blocks=system.decomposition.blocks if B else []
    if len(blocks)>1:
        for b in blocks:
            h=[HC4(e) for e in b.equations]
            if len(h)==1 and b.equations[0].tape.is_linear: continue
            using=h+[stages(b.variables,h,b.equations,b.equations)]*(len(h)>E("BS",3))
            add(home,[BoxK(b.equations,b.variables,using=using,leaves=E("LV",10),input_ratio=E("IR",0.01))])
        if "g" in B: add(home,[stages(U,f,shared,system.equations)])
        return home,"multisplit"
    add(home,[stages(U,f,shared,system.equations)])
    return home,"smear"
