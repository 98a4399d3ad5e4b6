from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/settings.smk"
include: "workflow/rules/woodroofe_sun.smk"
include: "workflow/rules/banerjee_wellner.smk"
include: "workflow/rules/chan_et_al.smk"
include: "workflow/rules/hawkins_kochar.smk"
include: "workflow/rules/gaffke.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/publish.smk"


rule all:
    default_target: True
    input:
        f"{pipeline.folder}/report.html",
        pipeline.outputs(config["studies"]),


rule report:
    input:
        f"{pipeline.folder}/report.html",


rule tables:
    input:
        pipeline.outputs(config["studies"], "tables"),


rule figures:
    input:
        pipeline.outputs(config["studies"], "figures"),


rule redraw:
    input:
        f"{pipeline.redrawn}/report.html",


rule download:
    input:
        [f"{config['data_dir']}/{name}.csv" for name in SOURCES],
