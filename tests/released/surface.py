"""What a version offers, as lists of lines. Each JSON file here holds those of one release.

To record a release, run this file with that release's `src` first on PYTHONPATH:

    python tests/released/surface.py CHECKOUT > tests/released/COMMIT.json
"""

import contextlib
import inspect
import io
import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import yaml
from scipy import stats

import majorant as m
from majorant import study
from majorant.cli.main import main, majorant

X = np.random.default_rng(0).beta(1, 3, 60)
FLAGS = np.arange(60) % 3 > 0
RESULTS = {
    "uniformity_test": lambda: m.uniformity_test(X, n_resamples=9),
    "trend_test": lambda: m.trend_test(X, n_resamples=9),
    "penalized_density": lambda: m.penalized_density(X),
    "current_status": lambda: m.current_status(X, FLAGS),
    "current_status.test": lambda: m.current_status(X, FLAGS).test(0.2, 0.5),
    "current_status.interval": lambda: m.current_status(X, FLAGS).confidence_interval(0.2),
    "monotone_regression": lambda: m.monotone_regression(X, FLAGS),
    "monotone_density": lambda: m.monotone_density(X),
    "monotone_hazard": lambda: m.monotone_hazard(X, FLAGS),
    "panel_count": lambda: m.panel_count(np.arange(60), X, FLAGS),
    "fit_density.decreasing": lambda: m.fit_density(X, "decreasing"),
    "fit_density.convex": lambda: m.fit_density(X, "convex"),
    "fit_density.log-concave": lambda: m.fit_density(X, "log-concave"),
    "shape_test": lambda: m.shape_test(X, "decreasing", n_resamples=9),
    "aging_test": lambda: m.aging_test(X, n_resamples=9),
    "aging_transition": lambda: m.aging_transition(X),
    "mean_test": lambda: m.mean_test(X),
    "banerjee_wellner": lambda: m.banerjee_wellner,
    "mean_interval": lambda: m.mean_interval(X, maximum=1),
    "sample_size": lambda: m.sample_size(np.min, stats.uniform(0, 0.1), replicates=100, rng=0),
}
COMMANDS = [
    "uniformity --column x",
    "trend --column x",
    "shape --column x --shape decreasing --resamples 19",
    "fit --column x --shape convex",
    "aging --column x",
    "mean --column x --popmean 0.2 --maximum 1",
    "current-status --times x --status y --at 0.2 --value 0.5",
    "regression --x x --y y --at 0.2 --value 0.5",
    "hazard --times x --observed y --at 0.2 --value 3",
    "panel-count --subjects id --times x --counts y --at 0.2 --value 0.5",
    "density --column x --at 0.2 --value 2",
]


def _arguments(name, function):
    """One that can be given by position keeps that position, and one with a default keeps one."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        yield f"{name}({each.name})"
        if each.kind != each.KEYWORD_ONLY:
            yield f"{name}({each.name} at {place})"
        if each.default is not each.empty:
            yield f"{name}({each.name} optional)"


def library():
    lines = list(m.__all__)
    for name in filter(lambda name: inspect.isfunction(getattr(m, name)), m.__all__):
        lines += _arguments(name, getattr(m, name))
    with warnings.catch_warnings(action="ignore"):
        results = {name: call() for name, call in RESULTS.items()}
    for name, result in results.items():
        for attribute in (each for each in dir(result) if not each.startswith("_")):
            lines.append(f"{name}.{attribute}")
            if inspect.ismethod(value := getattr(result, attribute)):
                lines += _arguments(lines[-1], value)
    table = m.power_table({"least": np.min}, {"uniform": stats.uniform()}, 2, replicates=9, rng=0)
    return {"library": lines + [f"power_table {column}" for column in table]}


def _offered(name, value):
    """A function with its arguments, or a class or module with all that it defines."""
    yield name
    if inspect.isfunction(inspect.unwrap(value)):
        yield from _arguments(name, value)
    elif inspect.ismodule(value):
        for inner, each in vars(value).items():
            is_its_own = getattr(each, "__module__", None) == value.__name__ or inner.isupper()
            if is_its_own and not inner.startswith("_"):
                yield from _offered(f"{name}.{inner}", each)
    elif inspect.isclass(value) and value.__module__.startswith("majorant"):
        yield from _arguments(name, value)
        for inner in (each for each in dir(value) if not each.startswith("_")):
            yield from _offered(f"{name}.{inner}", getattr(value, inner))


def study_names():
    lines = [line for name in study.__all__ for line in _offered(name, getattr(study, name))]
    return {"study": lines}


def _keys(value, prefix):
    for item in value if isinstance(value, list) else [value]:
        for key, inner in item.items() if isinstance(item, dict) else []:
            yield f"{prefix}.{key}"
            yield from _keys(inner, f"{prefix}.{key}")


def commands():
    flags, keys = [], set()
    for name, command in majorant.commands.items():
        for each in command.params:
            choices = getattr(each.type, "choices", [])
            flags += [f"{name} {flag}" for flag in each.opts + each.secondary_opts]
            flags += [f"{name} {each.opts[0]} {choice}" for choice in choices]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data.csv")
        path.write_text(
            "id,x,y\n"
            + "".join(f"s{i},{x},{y:d}\n" for i, (x, y) in enumerate(zip(X, FLAGS.tolist())))
        )
        for name, *options in map(str.split, COMMANDS):
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                assert main([name, str(path), *options, "--json"]) == 0, name
            keys.update(_keys(json.loads(printed.getvalue()), name))
    return {"flags": flags, "json": sorted(keys)}


def config_keys(root):
    files = root.glob("config/*.yaml")
    return sorted({key for path in files for key in _keys(yaml.safe_load(path.read_bytes()), "")})


def _schema_keys(schema, prefix):
    """A key whose name is the user's, such as an experiment's, is written as *."""
    if isinstance(schema, list):
        for each in schema:
            yield from _schema_keys(each, prefix)
    elif isinstance(schema, dict):
        for key, inner in schema.get("properties", {}).items():
            yield f"{prefix}.{key}"
            yield from _schema_keys(inner, f"{prefix}.{key}")
        yield from _schema_keys(schema.get("additionalProperties"), f"{prefix}.*")
        for key in "items", "anyOf", "oneOf", "allOf":
            yield from _schema_keys(schema.get(key), prefix)
        for key, inner in schema.get("$defs", {}).items():
            yield from _schema_keys(inner, f"{prefix}#{key}")


def schema_keys(root):
    """The keys that a config or an about.yaml may have, whether or not ours use them."""
    schemas = {p.name: yaml.safe_load(p.read_bytes()) for p in root.glob("workflow/schemas/*.yaml")}
    return sorted({key for name, schema in schemas.items() for key in _schema_keys(schema, name)})


def files(results):
    """Each table, figure and column of a run."""
    paths = [*results.glob("*/tables/*"), *results.glob("*/figures/*"), *results.glob("*.csv")]
    lines = []
    for path in sorted(paths):
        header = path.read_text().partition("\n")[0].split(",") if path.suffix == ".csv" else []
        lines += [f"{path.relative_to(results)} {column}".strip() for column in ["", *header]]
    return lines


if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as elsewhere:
        listing = ["snakemake", "--list-rules", "--snakefile", checkout / "Snakefile"]
        rules = subprocess.check_output(listing, cwd=elsewhere, text=True).split()
    offered = library() | study_names() | commands()
    offered |= {"rules": rules, "config": config_keys(checkout), "schemas": schema_keys(checkout)}
    print(json.dumps(offered | {"files": files(checkout / "results/reference")}, indent=1))
