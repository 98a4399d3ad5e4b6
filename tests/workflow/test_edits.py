"""After any sequence of edits, a study's tables are those of a run from nothing."""

import json
import os
import random
import shutil

import pytest

# A longer search sets MAJORANT_EDIT_SEEDS to a list such as 1,2,3.
SEEDS = os.environ.get("MAJORANT_EDIT_SEEDS", "0").split(",")


class Study:
    """`unseen` is read by another program, so that only forcing the rule brings it in."""

    def __init__(self, project, rng):
        self.project, self.rng = project, rng
        self.state = {"shift": 0, "data": 0, "unseen": 0, "n": [2, 3], "seed": 1, "replicates": 12}
        self.flags = []

    def code(self):
        self.state["shift"] = 1 - self.state["shift"]

    def data(self):
        self.state["data"] = 1 - self.state["data"]

    def grid(self):
        self.state["n"] = self.rng.sample([2, 3, 4], self.rng.choice([1, 2, 3]))

    def seed(self):
        self.state["seed"] = 3 - self.state["seed"]

    def replicates(self):
        self.state["replicates"] = self.rng.choice([7, 12, 18, 25])

    def force(self):
        self.state["unseen"] += 1
        self.flags = self.rng.choice([["--forceall"], ["--forcerun", "draw"]])

    def delete(self):
        folder = self.project.folder
        paths = [folder / ".snakemake", *sorted(folder.glob("results/*/own/*"))]
        path = self.rng.choice([*paths, *sorted(folder.glob("results/**/*.npz"))[:3]])
        shutil.rmtree(path, ignore_errors=True) if not path.is_file() else path.unlink()

    def write(self):
        state = self.state
        settings = {"grid": {"n": state["n"]}, "block": 5, "shard": 16, "inputs": []}
        settings["replicates"] = dict.fromkeys(["smoke", "quick", "paper"], state["replicates"])
        self.project.write(
            {
                "own/config.yaml": json.dumps({"own": {"experiments": {"sums": settings}}}),
                "own/about.yaml": "tables: {means: {title: Means}}",
                "own/rules.smk": """
                    study.simulate("draw", "sums")
                    study.tabulate("t", "means", shards="sums")
                """,
                "own/helpers.py": f"SHIFT = {state['shift']}",
                "own/data/own.txt": str(state["data"]),
                "own/data/unseen.txt": str(state["unseen"]),
                "own/experiments.py": """
                    import subprocess
                    from pathlib import Path
                    from helpers import SHIFT
                    def sums(cell, rng, count):
                        data = int((Path(__file__).parent / "data" / "own.txt").read_text())
                        unseen = int(subprocess.check_output("cat own/data/uns*", shell=True))
                        noise = rng.random((count, cell["n"])).sum(axis=1)
                        return {"v": noise + 10 * SHIFT + 100 * data + 1000 * unseen}
                """,
                "own/tables.py": """
                    from majorant.study import mean
                    def means(inputs):
                        for cell, outcomes in inputs.replicates("sums"):
                            yield cell, mean(outcomes["v"])
                """,
            }
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_tables_equal_those_of_a_run_from_nothing(new_project, seed):
    project, rng = new_project(studies="./own"), random.Random(seed)
    study = Study(project, rng)
    kinds = ["code", "data", "grid", "seed", "replicates", "force", "delete"]
    edits = rng.sample(kinds * 2, 2 * len(kinds))
    study.write()
    project.run("own_means")
    for step, pair in enumerate(zip(edits[::2], edits[1::2])):
        study.flags = []
        for edit in pair:
            getattr(study, edit)()
        study.write()
        project.run("own_means", *study.flags, seed=study.state["seed"])
        project.run("own_means", seed=study.state["seed"], results_dir=f"fresh{step}")
        assert project.tables() == project.tables(f"fresh{step}") != {}, edits[: 2 * step + 2]
