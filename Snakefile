from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/settings.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/publish.smk"


rule all:
    default_target: True
    input:
        parts.files([pipeline.report]),


rule report:
    input:
        parts.files([pipeline.report]),


rule redraw:
    input:
        lambda wildcards: exports.redrawn_report(pipeline),


rule download:
    input:
        [f"{run.config['data_dir']}/{name}.csv" for name in SOURCES],
