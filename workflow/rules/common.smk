# Makes a rule of everything that the studies' rule files declare. The longest jobs start first.

for experiment in pipeline.experiments:

    rule:
        name:
            experiment.rule
        input:
            parts.shard_inputs(scheduler, experiment),
        output:
            f"{experiment.folder}/shards/{experiment.name}/{{plan}}/{{replicates}}.npz",
        log:
            f"{pipeline.folder}/logs/{experiment.rule}/{{plan}}-{{replicates}}.log",
        wildcard_constraints:
            plan="[0-9a-f]+",
            replicates=r"\d+-\d+",
        priority: job_resources.shard_priority(experiment)
        conda:
            ENVIRONMENT
        resources:
            **job_resources.shard_resources(scheduler, experiment),
        params:
            job=parts.command(run, experiment.rule, names_output=True),
        shell:
            "{params.job} >{log:q} 2>&1"


for step in pipeline.steps:

    rule:
        name:
            step.rule
        input:
            parts.step_inputs(scheduler, step),
        output:
            parts.files([step]),
            str(step.stamp),
        log:
            f"{pipeline.folder}/logs/{step.rule}.log",
        priority: job_resources.step_priority(step)
        localrule: job_resources.is_local(step)
        conda:
            ENVIRONMENT
        resources:
            **job_resources.step_resources(scheduler, step),
        params:
            job=parts.command(run, step.rule),
        shell:
            "{params.job} >{log:q} 2>&1"


# It finds the cells that differ or the claims that fail, and asks for fresh replicates of them.
for first_try in pipeline.first_tries:

    checkpoint:
        name:
            first_try.rule
        input:
            parts.step_inputs(scheduler, first_try),
        output:
            parts.files([first_try]),
            str(first_try.stamp),
        log:
            f"{pipeline.folder}/logs/{first_try.rule}.log",
        priority: job_resources.step_priority(first_try)
        localrule: job_resources.is_local(first_try)
        conda:
            ENVIRONMENT
        resources:
            **job_resources.step_resources(scheduler, first_try),
        params:
            job=parts.command(run, first_try.rule),
        shell:
            "{params.job} >{log:q} 2>&1"


# A forced rule's shards must all be made again, also those that this run does not ask for.
rule mark_forced_run:
    output:
        update(f"{pipeline.folder}/{{study}}/shards/{{experiment}}/.restart"),
    log:
        f"{pipeline.folder}/logs/mark_forced_run/{{study}}-{{experiment}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=parts.command(run, "mark_forced_run", names_output=True),
    shell:
        "{params.job} >{log:q} 2>&1"


# A pilot, whose replicates size the other jobs of its plan.
checkpoint measure_cost:
    input:
        lambda given: scheduler.inputs_of_shard(given.study, given.experiment),
    output:
        f"{pipeline.folder}/{{study}}/shards/{{experiment}}/{{plan}}/.pilot",
    log:
        f"{pipeline.folder}/logs/measure_cost/{{study}}-{{experiment}}-{{plan}}.log",
    conda:
        ENVIRONMENT
    resources:
        **job_resources.pilot_resources(),
    params:
        job=parts.command(run, "measure_cost", names_output=True),
    shell:
        "{params.job} >{log:q} 2>&1"


# One round of a table that has an `mcse`. It says which cells need more replicates.
checkpoint add_replicates:
    input:
        scheduler.inputs_of_round,
    output:
        f"{pipeline.folder}/{{study}}/.rounds/{{table}}/{{round}}.json",
    log:
        f"{pipeline.folder}/logs/add_replicates/{{study}}-{{table}}-{{round}}.log",
    conda:
        ENVIRONMENT
    resources:
        **job_resources.round_resources(scheduler),
    params:
        job=parts.command(run, "add_replicates", names_output=True),
    shell:
        "{params.job} >{log:q} 2>&1"


for target, steps in pipeline.targets:

    rule:
        name:
            target
        input:
            parts.files(steps),
