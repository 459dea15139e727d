"""What each column is taken for: read rightly, or refused with options that give the right result."""

import csv
import gzip
import io
import json
import re
import shlex
import subprocess
import sys
import tracemalloc
from pathlib import Path

import moocore
import numpy as np
import openpyxl
import pytest

import moebench
from moebench.formats.reading import read_file, read_sets
from moebench.formats.sets import Summary, nominal_budget

DEB = (
    "# final population / # of objectives = 2, # of constraints = 1, # of real_var = 1, # of bits of bin_var = 0, "
    "constr_violation, rank, crowding_distance / "
)
BORG = "//NFE=100 / //ElapsedTime=0.1 / 0.5 3 3 / # / //NFE=200 / //ElapsedTime=0.2 / 0.2 1 3 / 0.8 3 1 / #"
COCO = "% instance = 1 / % evaluation | 2 objectives / 1\t1\t3 / 5\t3\t1 / % evaluations = 5"
OPTUNA = "number,values_0,values_1,params_x,state / 0,1,3,0.1,COMPLETE / "


@pytest.fixture
def score(cli, write):
    """The hypervolumes up to 4 of a file in which ` / ` ends a line, and what was said about it."""

    def call(text, options="", code=0):
        path = write("file", text.replace(" / ", "\n") + "\n").name if isinstance(text, str) else text
        result = cli(
            "score", path, "--metric", "hv", "--ref-point", 4, "--format", "csv", *shlex.split(options), code=code
        )
        return [float(row[3]) for row in list(csv.reader(result.stdout.splitlines()))[1:]], result.stderr

    return call


@pytest.fixture
def imported(cli, write):
    """Each cell's mean, by algorithm, problem, budget and metric."""

    def call(text, options=""):
        path = write("file.csv", text.replace(" / ", "\n") + "\n").name if isinstance(text, str) else text
        cli("import", path, "--out", "out", *shlex.split(options))
        return (
            moebench.load("out")
            .scores()
            .groupby(["algorithm", "problem", "budget", "metric"])["value"]
            .mean()
            .to_dict()
        )

    return call


@pytest.mark.parametrize(
    ("text", "options", "right", "said"),
    [
        ("algorithm,trial,cost,mass / A,1,1,3 / A,2,3,1 / B,1,2,2 / B,2,2,2", "", [3, 3, 4, 4], "run from trial"),
        (
            "x1,x2,cost,mass / 0.1,0.2,1,3 / 0.7,0.9,3,1",
            "",
            [5],
            "2 objectives (cost, mass); 2 variables (x1, x2); 1 set",
        ),
        (OPTUNA + "1,3,1,0.9,COMPLETE / 2,2,2,0.5,COMPLETE", "", [6], "(values_0, values_1)"),
        (OPTUNA + "1,,,0.4,FAIL / 2,3,1,0.9,COMPLETE", "", [5], "left out 1 row of trials that failed"),
        (
            DEB
            + "1 3 0.5 0.2 0 1 1e14 / 3 1 0.5 0.8 0 1 1e14 / 2 2 0.1 0.5 0 1 2 / 0 0 -1 0.9 -1 2 0".replace(
                " ", "\t"
            ).replace("\t/\t", " / "),
            "",
            [6],
            "1 row infeasible (constr_violation below 0)",
        ),
        (DEB + "# gen = 1 / 0 0 1 0.2 0 1 0 / # gen = 2 / 2 2 1 0.2 0 1 0", "", [4], "1 row of earlier generations"),
        (DEB + "0 0 -1 0.9 -1 2 0", "", [0], "has no points"),
        ("1 1 1 1 1 1 3 3 3 3", "", [3**6], "10 objectives (no header: columns 1, 2, 3"),
        (
            "algorithm,seed,f1,f2 / A,1,1,3 / A,2,3,1 / B,1,2,2 / B,2,2,2",
            "--objectives f1,f2",
            [3, 3, 4, 4],
            "from seed",
        ),
        ("f1,f2,cv / 1,3,0 / 3,1,0 / 0,0,2.5", "--objectives 1,2", [5], "1 row infeasible (cv above 0)"),
        ("f1,f2,feasible / 1,3,True / 3,1,True / 0,0,False", "--objectives 1,2", [5], "1 row infeasible"),
        ("f1,f2,Infeasible / 1,3,0 / 3,1,0 / nan,inf,1", "", [5], "1 row infeasible"),
        ("f1,f2,g1,g2 / 1,3,0,-1 / 3,1,-2,0 / 0,0,-1,0.5", "", [5], "g2 above 0"),
        ("algorithm,run,f1,f2 / My alg,1,1,3 / My\xa0alg,1,3,1", "", [5], "1 set of 2"),
        ("algorithm,run,f1,f2 / Bé-1,1,1,3 / Be\u0301\u20111\u200b,1,3,1", "", [5], "the same algorithm"),
        ("algorithm,run,f1,f2 / A2,1,1,3 / A²,1,3,1", "", [3, 3], "2 sets"),
        (BORG, "--objectives 2,3", [5], "(columns 2, 3)"),
        (COCO, "--objectives 2,3", [5], "COCO"),
        (COCO + " / % instance = 2 / 1\t2\t2", "", [5, 4], "2 sets"),
        ("% MATLAB / % f1 f2 x1 / 1 3 9 / 3 1 9", "", [5], "1 variable"),
        ("# f1 f2 run / 1 3 0 / 3 1 1", "", [3, 3], "run from run"),
        ("Pareto front / 1 3 / 3 1", "", [5], "2 objectives"),
        ('f1,f2,note / 1,3,"two / # lines" / 3,1,ok', "", [5], "not used: note"),
        (
            "algorithm,problem,run,f1,f2 / ,,,kg,m / A,P,1,1,3 / A,P,1,3,1 / Total,,,4,4",
            "",
            [5],
            "1 row of units, 1 row of totals",
        ),
        ("algorithm,run,a,b / ,-,$,- / A,1,1,3 / A,1,3,1 / Total,2,4,4", "", [5], "1 row of units, 1 row of totals"),
        ("algorithm,run,a,b / A,1,1,3 / A.,1,3,1", "", [3, 3], "'A.' was taken as another algorithm than 'A'"),
        ("# gen 9, seed 1 / 1 3 / 3 1 / # gen 9, seed 2 / 2 2", "", [5, 4], "2 sets"),
        ("% eval_number | 2 objectives | 2 variables / 0 1 3 / % note / 5 3 1 7 7 / 6 3 3 7 7", "", [5], "1 set of 3"),
        ("% instance = 6 / % / 0 1 3 / 5 3 1 7 7", "", [5], "COCO"),
        ("# DTLZ2 without constraints / 3 3 3", "", [1], "no header"),
        ("# NSGAII DTLZ2 population / 3 3 3", "", [1], "no header"),
        ("algorithm,f1,f2 / SD,1,3 / SD,3,1 / Max,2,2", "", [5, 4], "2 sets"),
        ("f1,f2,status / 1,3,no error / 3,1,timeout / 0,0,TrialState.FAIL", "", [5], "judged by status"),
        ("f1_cost,f2_mass,x1_width,valid / 1,3,9,1 / 0,0,9,0", "", [3], "1 variable (x1_width)"),
        ("values_hv,values_1,system_attrs_nsga2:generation / 1,3,0 / 3,1,1", "", [5], "(values_hv, values_1)"),
        ("algorithm,run,p,q / A,1,1,3 / B,1,2,2", "", [3, 4], "If those are scores"),
        ("No.,a,b / 1,1,3 / 2,3,1", "", [5], "not used: No."),
        ("x1,cost,mass / mm,EUR,kg / 9,1,3 / 9,3,1", "", [5], "(cost, mass)"),
        ("id,cost,mass / 1,1,3 / 2,3,1 / Mean,2,2", "", [5], "1 row of totals"),
        ("algorithm,run,f1,f2 / %best,1,1,3 / Mean,1,2,2", "", [3, 4], "2 sets"),
        ("Solver;Run No.;Objective 2 (kg);Objective 1 (m);Time [s] / A;1;3;1,5;0,2", "", [2.5], "not used: Time [s]"),
        ("algorithm,run,seed,hv,f1,f2 / A,1,77,0.5,1,3 / A,1,77,0.5,3,1", "", [5], "not used: seed, hv"),
        ("algorithm,seed,f1,f2 / A,18446744073709551615,1,3 / A,18446744073709551614,2,2", "", [3, 4], "2 sets"),
        ("run,evaluations,f1,f2 / 1,100,3,3 / 1,200,1,3 / 1,200,3,1", "", [1, 5], "budget from evaluations"),
        ("cost,time / 1,3 / 3,1", "", [5], "(cost, time)"),
        ("X1,X2 / 1,3 / 3,1", "", [5], "(X1, X2)"),
        ("x,y,z / 3,3,3", "", [1], "3 objectives"),
        ("A,1,1,3 / A,2,2,2", "--column algorithm=1 --column run=2", [3, 4], "(no header: columns 3, 4)"),
        (
            "number,values_cost,values_mass,datetime_start,duration,params_n,user_attrs_y,system_attrs_constraints,state"
            ' / 0,1,3,2024-01-01 10:00:00,0 days 00:00:01,7,0.1,"[0.0, -1.0]",COMPLETE'
            ' / 1,0,0,2024-01-01 10:00:01,0 days 00:00:01,7,0.2,"[-1.0, 2.0]",COMPLETE',
            "",
            [3],
            "1 row infeasible",
        ),
    ],
)
def test_read_rightly_and_said(score, text, options, right, said):
    values, words = score(text, options)
    assert values == right and said in words and words.count("Read file: ") == 1


@pytest.mark.parametrize(
    ("text", "advice", "right"),
    [
        ("f1,f2,cost / 1,3,9 / 3,1,9", "--objectives 1,2", [5]),
        ("cost,mass,time / 1,3,0.2 / 3,1,0.3", "--column ignore=time", [5]),
        ("x,cost,mass / 0.5,1,3 / 0.7,3,1", "--objectives 2,3", [5]),
        ("cost,mass,rank / 1,3,0 / 3,1,0", "--column ignore=rank", [5]),
        ("f1,f2,c1 / 1,3,0 / 3,1,0 / 0,0,1", "--column violation=c1", [5]),
        ("f1,f2,batch / 1,3,1 / 3,1,2", "--column run=batch", [3, 3]),
        ("f1,f2,f1,f2 / 1,3,2,2", "--objectives 1,2", [3]),
        ("trial,cost,mass / 0,1,3 / 1,3,1", "--column ignore=trial", [5]),
        ("trial,cost,mass / 0,1,3 / 1,3,1", "--column run=trial", [3, 3]),
        ("evaluations,f1,f2 / 7,1,3 / 9,3,1", "--column ignore=evaluations", [5]),
        ("run,generation,f1,f2 / 1,1,3,3 / 1,2,1,3 / 1,2,3,1", "--column budget=generation", [1, 5]),
        ("run,generation,f1,f2 / 1,1,1,3 / 1,2,3,1", "--column ignore=generation", [5]),
        (
            "algorithm,popsize,run,f1,f2 / A,50,1,1,3 / A,99,1,2,2",
            "--column algorithm=algorithm --column algorithm=popsize",
            [3, 4],
        ),
        ("algorithm,run,nfe,f1,f2 / A,1,1003,1,3 / A,2,1010,2,2", "--column ignore=nfe", [3, 4]),
        ("cost,mass,time / 1,3,1 / 3,1,2", "--objectives 1,2,3", [13]),
        ("return,risk,VaR95 / 3,3,3", "--objectives 1,2,3", [1]),
        ("mass,drag,G / 3,3,3", "--objectives 1,2,3", [1]),
        ("f1,f2,cv / 1,3,0 / 3,1,-0.2 / 0,0,1", "--column violation=cv", [5]),
        ("kind,run,f1,f2 / A,1,1,3 / B,1,3,1", "--column algorithm=kind", [3, 3]),
        ("run,seed,f1,f2 / 1,7,1,3 / 1,8,2,2", "--column run=run --column run=seed", [3, 4]),
        ("algorithm,run,cost,mass,hv / A,1,1,3,0.5 / A,1,3,1,0.5", "--objectives 3,4", [5]),
        ("algorithm,run,gamma,delta / A,1,1,3 / A,2,2,2", "--objectives 3,4", [3, 4]),
        ("run,NSGA-II,MOEA/D / 1,1,3", "--objectives 2,3", [3]),
        (BORG, "--objectives 2,3", [5]),
    ],
)
def test_two_readings_are_refused_and_the_advice_is_right(score, text, advice, right):
    assert advice in score(text, code=2)[1]
    assert score(text, advice)[0] == right


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ('f1,f2,note / 1,3,"open / 3,1,ok', "", 'line 2: a " opens a cell'),
        (
            "algorithm,run,f1,f2 / A,1,1,3 / ,,1,3",
            "",
            "line 3: the algorithm is missing. Fill it in; or remove the row",
        ),
        ("f1,f2,feasible / 1,3,perhaps", "", "line 2: 'perhaps' does not say"),
        ("number,value,params_x,params_y,state / 0,1,0.5,0.5,COMPLETE", "", "at least two are needed"),
        ("algorithm,run,hv,igd / A,1,0.5,0.1", "", "holds scores, not points"),
        ("run,hv_std,igd_std / 1,0.5,0.1", "", "looks like a score"),
        ("algorithm,run,HVmean,finalIGD / A,1,0.5,0.1", "", "holds scores, not points"),
        ("algorithm,run,HVR,R2 / A,1,0.5,0.1", "", "looks like a score"),
        ("algorithm,mutation,hv / A,0.1,0.5 / A,0.2,0.6", "", "differ in 'mutation'"),
        ("f1,f2,cv / 1,3,0 / 3,1,", "", "line 3: cv has no value"),
        (BORG, "--objectives 2,3 --column violation=1", "--column does not apply"),
        ("f1,f2,a / 1,3,1", "--column run=b", "unknown column"),
        ("f1,f2,a / 1,3,1", "--column runs=a", "Did you mean 'run'"),
        ("f1,f2,a / 1,3,1", "--column a", "ROLE=NAME"),
        ("f1,f2,a / 1,3,1", "--column run=a --column ignore=3", "two roles"),
    ],
)
def test_refusals(score, text, options, message):
    assert message in score(text, options, code=2)[1]


@pytest.mark.parametrize(
    ("text", "options", "right"),
    [
        (
            "algorithm,problem,run,hv,igd / A,ZDT1,1,0.8,0.01 / A,ZDT1,2,0.7,0.02 / "
            "B,ZDT1,1,0.3,0.2 / B,ZDT1,2,0.2,0.3",
            "",
            {"A ZDT1 0 hv": 0.75, "A ZDT1 0 igd": 0.015, "B ZDT1 0 hv": 0.25, "B ZDT1 0 igd": 0.25},
        ),
        (
            "Algorithm,Instance,MetricName,ExecutionId,MetricValue / A,P,HV,0,0.5 / B,P,HV,0,0.6",
            "",
            {"A P 0 hv": 0.5, "B P 0 hv": 0.6},
        ),
        ("Method;Hypervolume / My alg;0,5 / My alg;0,7 / Average;0,6", "--problem P", {"My alg P 0 hv": 0.6}),
        ("seed,mean_IGD+,runtime / 1,0.5,3", "", {"file problem 0 igd+": 0.5, "file problem 0 time": 3}),
        (
            'algorithm,FEs,run,hv / A,"10,000",1,0.5 / A,50000,1,0.7',
            "",
            {"A problem 10000 hv": 0.5, "A problem 50000 hv": 0.7},
        ),
        ("algorithm,run,hv,status / A,1,0.5,ok / A,2,0,failed / A,3,,ok", "", {"A problem 0 hv": 0.5}),
        ("algorithm,metric,value / A,Acc,0.5", "--column score=value", {"A problem 0 Acc": 0.5}),
        ("algorithm,run,spread / A,1,0.5", "", {"A problem 0 spread": 0.5}),
        (
            "algorithm,problem,M,hv / A,P,3,0.5 / A,P,5,0.7",
            "--column problem=M --column problem=problem",
            {"A P M=3 0 hv": 0.5, "A P M=5 0 hv": 0.7},
        ),
    ],
)
def test_tables_of_scores(imported, text, options, right):
    assert {" ".join(map(str, key)): mean for key, mean in imported(text, options).items()} == pytest.approx(right)


def test_scores_at_several_sizes_are_not_pooled(cli, write):
    said = cli("import", write("a.csv", "algorithm,problem,M,hv\nA,P,3,0.5\nA,P,5,0.7\n"), "--out", "r", code=2).stderr
    assert "--column problem=problem --column problem=M" in said


@pytest.mark.parametrize(("options", "best"), [([], "B"), (["--maximize", 1], "A")])
def test_a_score_of_the_users_own_has_the_direction_that_is_said(cli, write, options, best):
    file = write("a.csv", "algorithm,run,quality\nA,1,0.9\nB,1,0.1\n")
    assert "--column score=quality" in cli("import", file, "--out", "r", code=2).stderr
    said = cli("import", file, "--out", "r", "--column", "score=quality", *options).stderr
    rows = csv.DictReader(cli("table", "r", "--format", "csv").stdout.splitlines())
    assert [row["algorithm"] for row in rows if row["best"] == "True"] == [best]
    assert ("Lower quality is taken as better" in said) == (not options)


def test_an_export_imports_back_to_the_same_labels_budgets_and_values(cli, write):
    labels = ["=1+1", "'=2", "'plain", "#1", "% of", "Total", "a\xa0b", 'x,"y"', "1.5", "-"]
    algorithms = [{"name": "random", "label": label} for label in labels]
    problems = [{"name": "zdt1", "label": "@Mean"}, {"name": "zdt2", "label": "2.5"}]
    config = {"runs": 2, "population": 4, "evaluations": [8, 16], "algorithms": algorithms, "problems": problems}
    cli("run", write("s.yaml", json.dumps(config)), "--jobs", 1)
    exported = cli("export").stdout
    cli("import", write("e.csv", exported), "--out", "back")
    assert moebench.load("back").experiment.algorithms == labels and cli("export", "back").stdout == exported


def test_labels_that_print_alike_are_one_across_files_and_merges(cli, write):
    write("study/data/Be\u0301 1/P/FUN0.csv", "1,3\n")
    write("study/data/Bé\xa01/P/FUN1.csv", "3,1\n")
    cli("import", "study", "--out", "one")
    cli("import", write("q.csv", "algorithm,problem,f1,f2\nBé 1\u200b,Q,1,2\n"), "--out", "two")
    cli("merge", "one", "two", "--out", "both")
    assert len(moebench.load("both").experiment.algorithms) == 1


def test_files_with_their_objectives_in_another_order_are_not_mixed(cli, write):
    files = write("a.csv", "cost,mass\n1,2\n"), write("b.csv", "Mass,Cost\n2,1\n")
    command = ["score", *files, "--metric", "hv", "--ref-point", "4,3", "--format", "csv"]
    assert "--objectives cost,mass" in cli(*command, code=2).stderr
    assert "another order" in cli("score", files[0], "--reference", files[1], "--metric", "igd", code=2).stderr
    assert [line[-3:] for line in cli(*command, "--objectives", "cost,mass").stdout.splitlines()[1:]] == ["3.0", "3.0"]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return Path("book.xlsx")


def test_workbooks(score, imported):
    long = [
        ["My study"],
        [],
        [None, "Algorithm", "Run", "Cost", "Mass"],
        [None, "A", 1.0, 1.125, 3],
        [None, "A", 1, "3", 1],
    ]
    assert score(workbook(Notes=[["Made on a Monday"]], Data=long, Empty=[]))[0] == [4.875]
    assert "Read book.xlsx [Data]: a workbook; 2 objectives (Cost, Mass)" in score(workbook(Data=long))[1]
    assert "line 2" in score(workbook(Data=[[1, 3], ["#DIV/0!", "#N/A"], [3, 1]]), code=2)[1]
    assert "line 3" in score(workbook(Data=[["f1", "f2"], [1.125, 3], ["0,5", 1]]), code=2)[1]
    assert "line 2" in score(workbook(Data=[[1, 3], ["=1+1", "=1+1"], [3, 1]]), code=2)[1]
    sheets = {name: [["algorithm", "run", "HV"], ["A", 1, value]] for name, value in (("P", 0.5), ("Q", 0.7))}
    assert imported(workbook(**sheets)) == {("A", "P", 0, "hv"): 0.5, ("A", "Q", 0, "hv"): 0.7}
    Path("book.xlsx").write_bytes(Path("book.xlsx").read_bytes()[:-30])
    assert "damaged" in score(Path("book.xlsx"), code=2)[1]


def test_numpy_archives_leave_out_infeasible_points(score):
    np.savez("a.npz", F=[[1, 3], [3, 1], [0, 0]], CV=[[0], [0], [2]])
    values, said = score(Path("a.npz"))
    assert values == [5] and "1 row infeasible (CV above 0)" in said


def platemo_file(path, spent, version="v7.3"):
    """PlatEMO's `result`, with objects of its class SOLUTION, as MATLAB saves it."""
    matio = pytest.importorskip("matio")
    from matio.utils.matclass import MatlabOpaque, MatlabOpaqueArray

    members = np.empty((1, 3), object)
    for i, (f, con) in enumerate([([1, 3], 0), ([3, 1], -1), ([0, 0], 2)]):
        values = {"dec": [[0.5]], "obj": [f], "con": [[con]]}
        members[0, i] = MatlabOpaque({key: np.array(v, float) for key, v in values.items()}, "SOLUTION", "MCOS")
    result = np.empty((1, 2), object)
    result[0, 0], result[0, 1] = np.array([[float(spent)]]), MatlabOpaqueArray(members, "SOLUTION", "MCOS")
    (path := Path(path)).parent.mkdir(parents=True, exist_ok=True)
    matio.save_to_mat(str(path), {"result": result}, version=version)
    if version == "v7.3":
        path.write_bytes(b"MATLAB 7.3" + path.read_bytes()[10:])
    return path


@pytest.mark.parametrize("version", ["v7", "v7.3"])
def test_platemo_runs_stand_at_their_own_budgets(cli, score, version):
    for name, run, spent in (("A", 1, 50_000), ("A", 2, 10_000), ("B", 1, 10_010)):
        file = platemo_file(f"Data/{name}/{name}_P_M2_D1_{run}.mat", spent, version)
    assert score(file)[0] == [5]
    assert "Read Data: PlatEMO's format; 2 objectives" in cli("import", "Data", "--out", "r").stderr
    cells = moebench.load("r").experiment.cells
    assert [(c.algorithm, c.budget, c.runs) for c in cells] == [
        ("A", 50_000, [1]),
        ("A", 10_000, [2]),
        ("B", 10_000, [1]),
    ]
    table = cli("table", "r").stdout
    assert "Not run at this budget: B on P (10,000)" in table and "not known" not in table


def test_nominal_budgets():
    spent = [(10_010, 91), (25_025, 91), (10_100, 100), (10_500, 100), (2500, 300), (100_037, 5), (7, 100), (1001, 91)]
    assert [nominal_budget(*pair) for pair in spent] == [10_000, 25_000, 10_000, 10_500, 2500, 100_000, 7, 1000]


@pytest.mark.parametrize(
    ("option", "labels"), [("--algorithm Alg", ("Alg", "my_prob")), ("--problem prob", ("Alg_my", "prob"))]
)
def test_a_platemo_name_with_several_underscores_is_asked_about(cli, score, option, labels):
    file = platemo_file("Alg_my_prob_M2_D1_1.mat", 100)
    assert score(file)[0] == [5]
    assert "--algorithm Alg or --algorithm Alg_my" in cli("import", file, "--out", "r", code=2).stderr
    cli("import", file, "--out", "r", *option.split())
    (cell,) = moebench.load("r").experiment.cells
    assert (cell.algorithm, cell.problem) == labels


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{},{}"),
        ("algorithm,run,f1,f2,note\n", "A long label of an algorithm,{2},{0},{1},and a remark that is longer still"),
        ("# Objectives = 2\n", "{} {}"),
    ],
)
def test_reading_takes_at_most_five_times_the_points(tmp_path, header, row):
    f = np.random.default_rng(0).random((100_000, 2))
    lines = (row.format(*point, i % 3) for i, point in enumerate(f.tolist()))
    (tmp_path / "a").write_bytes(gzip.compress((header + "\n".join(lines) + "\n#\n").encode(), 1))
    tracemalloc.start()
    try:
        sets = read_sets(tmp_path / "a")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert sum(len(points.f) for points in sets) == len(f) and peak < 5 * f.nbytes


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_running_out_of_memory_is_a_clear_error(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress((b"1 " * 29 + b"1\n") * 500_000, 1))
    code = (
        "import resource, psutil, moebench.exchange.file_scores, moebench.reporting.file_scores\n"
        "resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 2**25,) * 2)\n"
        "from moebench.cli import main; main()"
    )
    command = [sys.executable, "-c", code, "score", "a.gz", "--metric", "hv", "--ref-point", "4"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert (result.returncode, "not enough memory to read a.gz" in result.stderr) == (2, True), result.stderr


NAMES = {
    "algorithm": ["algorithm", "Algorithm", "ALG", "method", "Optimiser", "algo_name"],
    "problem": ["problem", "Instance", "benchmark", "Problem Name"],
    "run": ["run", "Seed", "trial", "rep", "Run ID", "ExecutionId", "replicate"],
    "objectives": [("f1", "f2"), ("cost", "mass"), ("Objective 1", "Objective 2"), ("values_0", "values_1"),
                   ("F_1", "F_2"), ("cost", "time"), ("y1", "y2"), ("Cost (€)", "Größe [m]")],
    "scores": [("hv", "igd"), ("Hypervolume", "IGD"), ("final_hv", "igd_value")],
}  # fmt: skip
EXTRAS = {
    **dict.fromkeys(["x1", "x2", "var_3", "params_width", "x"], lambda rng, i: rng.random()),
    **dict.fromkeys(["runtime", "Elapsed (s)", "crowding distance", "duration"], lambda rng, i: rng.random()),
    **dict.fromkeys(["id", "index", "number", "rank", "generation", "evaluations"], lambda rng, i: i),
    **dict.fromkeys(["note", "host"], lambda rng, i: str(rng.choice(["ok", 'a "b", c; d', "two\nlines", "node7", ""]))),
    "popsize": lambda rng, i: 100,
    "date": lambda rng, i: "2026-01-02 10:00:00",
}
FILTERS = {
    "cv": (0, 1.5),
    "Constraint Violation": (0, 2),
    "feasible": (True, False),
    "state": ("COMPLETE", "FAIL"),
    "g1": (-1, 1),
}


def random_study(rng):
    """A header, rows, and each run's right hypervolume."""

    def pick(options):
        return options[rng.integers(len(options))]

    of_scores, right, rows = rng.random() < 0.3, {}, []
    extras = list(rng.choice(list(EXTRAS), rng.integers(4), replace=False))
    judge = pick([None, None, *FILTERS])
    for place in [(a, p, run) for a in ("NSGA-II", "My alg") for p in ("P", "Q é") for run in (1, 2)]:
        points = rng.random((1 if of_scores else rng.integers(1, 5), 2)) * 3
        right[place] = points[0, 0] if of_scores else moocore.hypervolume(points, ref=[4, 4])
        rows += [[*place, *point, *(FILTERS[judge][:1] if judge else ())] for point in points.tolist()]
        rows += [[*place, 0.0, 0.0, FILTERS[judge][1]]] if judge and not of_scores else []
    rows = [rows[i] for i in rng.permutation(len(rows))] if rng.random() < 0.5 else rows
    rows = [[*row, *(EXTRAS[name](rng, i) for name in extras)] for i, row in enumerate(rows, 1)]
    header = [
        *(pick(NAMES[role]) for role in ("algorithm", "problem", "run")),
        *pick(NAMES["scores" if of_scores else "objectives"]),
    ]
    header += [*filter(None, [judge]), *extras]
    order = rng.permutation(len(header))
    return [[row[i] for i in order] for row in [header, *rows]], right


def save(rng, table):
    table = [["Results"], [], *table] if rng.random() < 0.2 else table
    if rng.random() < 0.2:
        return workbook(
            Sheet=[[cell.item() if isinstance(cell, np.generic) else cell for cell in row] for row in table]
        )
    separator, decimal = [(",", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), (",", ",")][rng.integers(6)]
    writer = csv.writer(
        text := io.StringIO(),
        delimiter=separator,
        quoting=int(rng.integers(2)),
        lineterminator=rng.choice(["\n", "\r\n"]),
    )
    writer.writerows(
        [repr(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row] for row in table
    )
    Path("study.csv").write_bytes(text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return Path("study.csv")


def test_a_study_in_any_layout_gives_its_own_scores_or_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    read = 0
    for seed in range(600):
        table, right = random_study(rng := np.random.default_rng(seed))
        try:
            items = read_file(save(rng, table))
        except moebench.InputError as error:
            assert re.search("--column|--objectives", str(error)), seed
            continue
        if isinstance(items[0], Summary):
            found = [((p.algorithm, p.problem, p.run), scores["hv"]) for p, scores in items[0].values.items()]
        else:
            found = [((s.algorithm, s.problem, s.run), moocore.hypervolume(s.f, ref=4)) for s in items]
        assert len(found) == len(right) and dict(found) == pytest.approx(right), seed
        read += 1
    assert read > 400
