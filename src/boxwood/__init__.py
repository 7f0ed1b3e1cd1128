"""Boxwood finds every real solution of a system of nonlinear constraints, and proves what it can.

The names in `__all__` are the public interface. The modules behind them may change.
"""

from boxwood.branchers.bisection import Bisection, CIDSplit, branch
from boxwood.branchers.disjunctive import DisjunctiveSplit
from boxwood.branchers.multisplit import Multisplit
from boxwood.expressions.expression import Expression
from boxwood.expressions.formula import Formula, Relation, all_of, any_of, if_then_else, implies
from boxwood.expressions.functions import (
    abs,
    acos,
    acosh,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    ceil,
    cos,
    cosh,
    exp,
    floor,
    log,
    max,
    min,
    pi,
    prod,
    root,
    sign,
    sin,
    sinh,
    sqrt,
    sum,
    tan,
    tanh,
)
from boxwood.expressions.table import Table, between
from boxwood.formats.reader import ModelError, parse, read
from boxwood.formats.text import read_text
from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval, enclose
from boxwood.kernel.brancher import Brancher, Choice
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.space import Space, SpaceStatus
from boxwood.kernel.status import Cost, Event, Status
from boxwood.propagators.acid import ACID
from boxwood.propagators.box import BoxConsistency
from boxwood.propagators.boxk import BoxK
from boxwood.propagators.cid import CID, ThreeB, ThreeBCID
from boxwood.propagators.discrete import IntVar, is_integer, one_of, piecewise
from boxwood.propagators.disjunction import Disjunction
from boxwood.propagators.hc4 import HC4
from boxwood.propagators.newton import Newton
from boxwood.propagators.posting import post
from boxwood.propagators.primitives import (
    Compare,
    Difference,
    Elementary,
    Linear,
    Power,
    Product,
    Quotient,
    Root,
    Sum,
)
from boxwood.propagators.relaxation import LinearRelaxation
from boxwood.propagators.structure import decompose
from boxwood.search.branch_and_bound import BranchAndBound
from boxwood.search.depth_first import DFS
from boxwood.search.frontier import BFS, BestFirst
from boxwood.search.limits import Limits, Statistics
from boxwood.solver.conflict import find_conflict
from boxwood.solver.point import PointResult, find_point
from boxwood.solver.result import Result, Solution
from boxwood.solver.saved import load, save
from boxwood.solver.solve import maximize, minimize, roots, solve, stream
from boxwood.vars.float_var import FloatVar
from boxwood.vars.views import ConstantView, FloatView, MinusView, OffsetView, ScaleView, View
from boxwood.expressions.derivatives import derivative
from boxwood.expressions.rewriting import rewrite
from boxwood.expressions.symbolic import from_sympy
from boxwood.expressions.to_symbolic import to_sympy

__all__ = [
    "Bisection",
    "CIDSplit",
    "branch",
    "DisjunctiveSplit",
    "Multisplit",
    "Expression",
    "Formula",
    "Relation",
    "all_of",
    "any_of",
    "if_then_else",
    "implies",
    "abs",
    "acos",
    "acosh",
    "asin",
    "asinh",
    "atan",
    "atan2",
    "atanh",
    "ceil",
    "cos",
    "cosh",
    "exp",
    "floor",
    "log",
    "max",
    "min",
    "pi",
    "prod",
    "root",
    "sign",
    "sin",
    "sinh",
    "sqrt",
    "sum",
    "tan",
    "tanh",
    "Table",
    "between",
    "ModelError",
    "parse",
    "read",
    "read_text",
    "Box",
    "Interval",
    "enclose",
    "Brancher",
    "Choice",
    "Propagator",
    "Space",
    "SpaceStatus",
    "Cost",
    "Event",
    "Status",
    "ACID",
    "BoxConsistency",
    "BoxK",
    "CID",
    "ThreeB",
    "ThreeBCID",
    "IntVar",
    "is_integer",
    "one_of",
    "piecewise",
    "Disjunction",
    "HC4",
    "Newton",
    "post",
    "Compare",
    "Difference",
    "Elementary",
    "Linear",
    "Power",
    "Product",
    "Quotient",
    "Root",
    "Sum",
    "LinearRelaxation",
    "decompose",
    "BranchAndBound",
    "DFS",
    "BFS",
    "BestFirst",
    "Limits",
    "Statistics",
    "Result",
    "Solution",
    "load",
    "save",
    "maximize",
    "minimize",
    "roots",
    "solve",
    "stream",
    "PointResult",
    "find_point",
    "find_conflict",
    "FloatVar",
    "ConstantView",
    "FloatView",
    "MinusView",
    "OffsetView",
    "ScaleView",
    "View",
    "derivative",
    "rewrite",
    "from_sympy",
    "to_sympy",
]
