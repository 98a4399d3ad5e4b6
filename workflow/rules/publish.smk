# Rules that write outside the run's folder. None runs unless it is asked for.

exports = Exports(pipeline)


rule download_data_set:
    output:
        f"{config['data_dir']}/{{name}}.csv",
    log:
        f"{config['results_dir']}/logs/download/{{name}}.log",
    wildcard_constraints:
        name="|".join(SOURCES),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=exports.download_job,
    shell:
        '"$MAJORANT_PYTHON" -m majorant.pipeline.job {params.job:q} 2>&1 | tee {log:q}'


rule reference:
    input:
        exports.reference_files,
    log:
        f"{pipeline.folder}/logs/reference.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=exports.reference_job,
    shell:
        '"$MAJORANT_PYTHON" -m majorant.pipeline.job {params.job:q} 2>&1 | tee {log:q}'


rule ship_limit_law:
    input:
        exports.limit_law_file,
    log:
        f"{pipeline.folder}/logs/ship_limit_law.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=exports.limit_law_job,
    shell:
        '"$MAJORANT_PYTHON" -m majorant.pipeline.job {params.job:q} 2>&1 | tee {log:q}'
