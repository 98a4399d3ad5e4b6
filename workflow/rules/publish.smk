# Rules that write outside the run's folder. None runs unless it is asked for.


rule download_data_set:
    output:
        f"{run.config['data_dir']}/{{name}}.csv",
    log:
        f"{run.config['results_dir']}/logs/download/{{name}}.log",
    wildcard_constraints:
        name="|".join(SOURCES),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        expected_seconds=2,
        login_node=1,
    params:
        job=parts.command(run, "download_data_set", names_output=True),
    shell:
        "{params.job} >{log:q} 2>&1"


rule reference:
    input:
        lambda wildcards: exports.reference_files(pipeline),
    log:
        f"{pipeline.folder}/logs/reference.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=parts.command(run, "reference"),
    shell:
        "{params.job} >{log:q} 2>&1"


rule ship_limit_law:
    input:
        lambda wildcards: exports.limit_law_file(pipeline),
    log:
        f"{pipeline.folder}/logs/ship_limit_law.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=parts.command(run, "ship_limit_law"),
    shell:
        "{params.job} >{log:q} 2>&1"
