# Makes a rule of everything that the studies' rule files declare, and a target of each study.

for simulation in pipeline.simulations:

    rule:
        name:
            simulation.rule
        output:
            f"{simulation.plan.folder}/{{start}}-{{stop}}.npz",
        log:
            f"{pipeline.folder}/logs/{simulation.rule}/{{start}}-{{stop}}.log",
        wildcard_constraints:
            start=r"\d+",
            stop=r"\d+",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=simulation.mem_mb,
            runtime=simulation.runtime,
        params:
            job=simulation.job,
        shell:
            '"$MAJORANT_PYTHON" -m majorant.pipeline.job {params.job:q} 2>&1 | tee {log:q}'

    if simulation.local:
        workflow.localrules(simulation.rule)


for step in pipeline.finish(write_recipes=workflow.is_main_process and not DRY_RUN):

    rule:
        name:
            step.rule
        input:
            step.inputs,
        output:
            step.outputs,
        log:
            f"{pipeline.folder}/logs/{step.rule}.log",
        group:
            step.group
        conda:
            ENVIRONMENT
        resources:
            mem_mb=step.mem_mb,
            runtime=step.runtime,
        params:
            job=step.job,
            digest=step.digest,
        shell:
            '"$MAJORANT_PYTHON" -m majorant.pipeline.job {params.job:q} 2>&1 | tee {log:q}'

    if step.group == "report":
        workflow.localrules(step.rule)


for study in pipeline.studies:

    rule:
        name:
            study
        input:
            pipeline.outputs([study]),
