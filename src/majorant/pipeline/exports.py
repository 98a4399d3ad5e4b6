"""The inputs and calls of the rules that write outside a run's folder."""

from dataclasses import asdict, dataclass
from typing import Any

from majorant.pipeline.graph import Pipeline, call


@dataclass
class Exports:
    """Snakemake calls these with a job's wildcards, and only for a rule that is asked for."""

    pipeline: Pipeline

    def download_job(self, wildcards: Any) -> str:
        config = self.pipeline.config
        path = f"{config['data_dir']}/{wildcards.name}.csv"
        url = config["download_url"]
        return call("publishing", "download", name=wildcards.name, path=path, base_url=url)

    def reference_files(self, wildcards: Any) -> list[str]:
        pipeline = self.pipeline
        if pipeline.config["scale"] != "paper" or {*pipeline.config["studies"]} != {
            *pipeline.studies
        }:
            raise ValueError("the reference is a run of every study with --config scale=paper")
        whole_run = [f"{pipeline.folder}/{name}" for name in ("report.html", "scorecard.csv")]
        return whole_run + pipeline.outputs(pipeline.config["studies"])

    def reference_job(self, wildcards: Any) -> str:
        files = self.reference_files(wildcards)
        source, target = str(self.pipeline.folder), str(self.pipeline.reference)
        return call("publishing", "copy_reference", files=files, source=source, target=target)

    def limit_law_file(self, wildcards: Any) -> str:
        if self.pipeline.config["scale"] not in ("paper", "precise"):
            raise ValueError("the shipped law needs --config scale=paper, or scale=precise")
        return f"{self.pipeline.folder}/banerjee_wellner/summaries/limit_law.csv"

    def limit_law_job(self, wildcards: Any) -> str:
        plan = asdict(self.pipeline.studies["banerjee_wellner"].simulations["limit"].plan)
        return call("publishing", "ship_limit_law", table=self.limit_law_file(wildcards), plan=plan)
