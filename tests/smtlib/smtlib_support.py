"""Random scripts, and cvc5 as their judge."""

import random
import re

import cvc5

import prover

LOGICS = {
    "QF_UF": ["U"],
    "QF_AX": ["U", "(Array U U)"],
    "QF_LRA": ["Real"],
    "QF_LIA": ["Int"],
    "QF_NRA": ["Real"],
    "QF_UFLRA": ["U", "Real"],
    "QF_UFLIA": ["U", "Int"],
    "QF_AUFLIA": ["Int", "(Array Int Int)", "(Array Int (Array Int Int))"],
    "QF_AUFLIRA": ["Int", "Real", "(Array Int Real)"],
    "QF_AUF": ["U", "(Array Bool Bool)", "(Array U Bool)", "(Array Bool U)"],
}


def run(text, **options):
    return prover.prove(prover.Problem.from_text(text, "t.smt2"), **options)


def responses(text, **options):
    return run(text, **options).responses


def judge(text):
    """cvc5's answers."""
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "true")
    solver.setOption("tlimit-per", "2000")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "script")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    assert "error" not in output, output
    return re.findall(r"^\w+", output, re.MULTILINE)


def satisfies(model, assertions):
    """Whether a printed model makes the assertions true, by z3, which nests constant arrays."""
    import z3

    elements = sorted(set(re.findall(r"@(U_\d+)", model)) | {"U_0", "U_1"})
    text = "(declare-sort U 0)" + "".join(f"(declare-const {e} U)" for e in elements)
    text += f"(assert (distinct {' '.join(elements)}))"
    text += re.sub(r"\(as @(U_\d+) U\)", r"\1", model)[1:-1]
    solver = z3.Solver()
    solver.from_string(f"{text}(assert (not (and true {' '.join(assertions)})))")
    return solver.check() == z3.unsat


class Scripts:
    def __init__(self, logic, seed):
        self.random = random.Random(f"{logic}{seed}")
        self.logic = logic
        self.sorts = ["Bool", *LOGICS[logic]]
        self.constants = {s: [f"c{i}_{k}" for k in range(3)] for i, s in enumerate(self.sorts)}
        self.functions = []
        for i, result in enumerate(self.sorts * 2 if "UF" in logic else []):
            domain = self.random.choices(self.sorts, k=self.random.randint(1, 2))
            self.functions.append((f"f{i}", domain, result))

    def declarations(self):
        lines = ["(declare-sort U 0)"] if "U" in self.sorts else []
        lines += [f"(declare-const {c} {s})" for s, cs in self.constants.items() for c in cs]
        lines += [f"(declare-fun {f} ({' '.join(d)}) {r})" for f, d, r in self.functions]
        return "\n".join(lines)

    def assertions(self):
        depth = 2 if self.logic == "QF_NRA" else 3
        return [self.term("Bool", depth) for _ in range(self.random.randint(3, 8))]

    def term(self, sort, depth):
        choose = self.random.choice
        if depth == 0 or self.random.random() < 0.1:
            if sort in ("Int", "Real") and self.random.random() < 0.3:
                return choose(["0", "1", "(- 2)"] if sort == "Int" else ["0.0", "0.5", "(- 1.0)"])
            return choose(self.constants[sort])
        if self.random.random() < 0.1:
            inner = choose(self.sorts)
            name, value = choose(self.constants[inner]), self.term(inner, depth - 1)
            return f"(let (({name} {value})) {self.term(sort, depth)})"
        head, parts = choose(self._shapes(sort))
        args = [self.term(p, depth - 1) if p in self.sorts else p for p in parts]
        return f"({head} {' '.join(args)})"

    def _shapes(self, sort):
        several = self.random.choice([2, 2, 3])
        shapes = [("ite", ["Bool", sort, sort])]
        shapes += [(f, domain) for f, domain, result in self.functions if result == sort]
        for array in self.sorts:
            if found := re.fullmatch(r"\(Array (\w+) (.*)\)", array):
                index, element = found.groups()
                shapes += [("select", [array, index])] * 2 * (element == sort)
                shapes += [("store", [array, index, element])] * 2 * (array == sort)
        mixed = "Int" in self.sorts and "Real" in self.sorts
        if sort == "Bool":
            shapes += [(op, [sort] * several) for op in ("and", "or", "=>", "xor")]
            shapes += [("not", [sort])] + [("is_int", ["Real"])] * mixed
            for s in self.sorts:
                order = ("<", "<=", ">", ">=") if s in ("Int", "Real") else ()
                shapes += [(op, [s] * several) for op in ("=", "distinct", *order)]
        elif sort in ("Int", "Real"):
            factor = self.random.choice(["2", "(- 3)"] if sort == "Int" else ["2.0", "(- 1.5)"])
            shapes += [("+", [sort] * several), ("-", [sort] * several), ("-", [sort])]
            shapes += [("*", [sort if self.logic == "QF_NRA" else factor, sort])]
            if sort == "Int":
                shapes += [("div", [sort, factor]), ("mod", [sort, factor]), ("abs", [sort])]
                shapes += [("to_int", ["Real"])] * mixed
            else:
                shapes += [("/", [sort, factor])] + [("to_real", ["Int"])] * mixed
        return shapes
