# Makes a rule of everything that the studies' rule files declare. The longest jobs start first.

for experiment in pipeline.experiments:

    rule:
        name:
            experiment.rule
        output:
            f"{experiment.folder}/shards/{experiment.name}/{{plan}}/{{replicates}}.npz",
        log:
            f"{pipeline.folder}/logs/{experiment.rule}/{{plan}}-{{replicates}}.log",
        wildcard_constraints:
            plan="[0-9a-f]+",
            replicates=r"\d+-\d+",
        priority: round(experiment.total("seconds"))
        localrule: experiment.is_local
        conda:
            ENVIRONMENT
        resources:
            **parts.shard_resources(experiment),
        params:
            job=parts.command(run, experiment.rule, names_output=True),
        shell:
            "{params.job} >{log:q} 2>&1"


for step in pipeline.steps:

    rule:
        name:
            step.rule
        input:
            parts.step_inputs(step, workflow),
        output:
            parts.files([step]),
            str(step.stamp),
        log:
            f"{pipeline.folder}/logs/{step.rule}.log",
        priority: round(step.seconds)
        localrule: parts.is_local(step)
        conda:
            ENVIRONMENT
        resources:
            **parts.step_resources(step),
        params:
            job=parts.command(run, step.rule),
        shell:
            "{params.job} >{log:q} 2>&1"


for target, steps in pipeline.targets:

    rule:
        name:
            target
        input:
            parts.files(steps),
