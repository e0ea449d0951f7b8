"""The TPTP language: cnf, fof, tcf and monomorphic tff, read into syntax trees and printed."""

from tptp.errors import Inappropriate, InputError, TptpError, TptpSyntaxError
from tptp.includes import expand, read
from tptp.location import Location
from tptp.parser import parse
from tptp.printer import show
from tptp.syntax import (
    Annotated,
    Apply,
    Colon,
    Connective,
    Directive,
    DistinctObject,
    Equation,
    FormulaData,
    GeneralList,
    Include,
    Node,
    Not,
    Number,
    Quantified,
    TypeDeclaration,
    Variable,
)

__all__ = [
    "Annotated",
    "Apply",
    "Colon",
    "Connective",
    "Directive",
    "DistinctObject",
    "Equation",
    "FormulaData",
    "GeneralList",
    "Inappropriate",
    "Include",
    "InputError",
    "Location",
    "Node",
    "Not",
    "Number",
    "Quantified",
    "TptpError",
    "TptpSyntaxError",
    "TypeDeclaration",
    "Variable",
    "expand",
    "parse",
    "read",
    "show",
]
