# `./run mkdocs serve` shows the manual, and `./run mkdocs build` writes it to site/.
# The site loads nothing from the network.
site_name: majorant
strict: true
use_directory_urls: false
hooks: [scripts/site_files.py]
watch: [README.md, CONTRIBUTING.md, config/README.md]

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, content.code.copy]

extra_css: [docs/site.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

# The paths start at the repository's root, as scripts/site_files.py arranges.
nav:
  - Home: README.md
  - Tutorials:
      - A simulation study: docs/tutorials/study.md
      - An analysis of real data: docs/tutorials/analysis.md
  - The papers:
      - Running the studies: docs/running.md
      - Findings: docs/findings.md
      - Verdicts: docs/verdicts.md
  - Your own study:
      - Comparing methods: docs/comparing.md
      - Power and sample size: docs/power.md
      - A study's folder: docs/your-study.md
      - Configuration: config/README.md
      - Failures: docs/failures.md
      - Reruns and checks: docs/reruns.md
      - On a cluster: docs/cluster.md
  - Your own data:
      - The command line: docs/command-line.md
      - Uniformity and trend: docs/methods/uniformity.md
      - Monotone functions: docs/methods/pointwise.md
      - The shape of a density: docs/methods/shape.md
      - A change in aging: docs/methods/aging.md
      - A nonnegative mean: docs/methods/mean.md
      - Rounded and tied data: docs/methods/recorded.md
  - Look-up:
      - Reference: docs/reference.md
      - Glossary: docs/glossary.md
      - Bibliography: docs/bibliography.md
      - Shipped data: src/majorant/datasets/README.md
      - Performance: docs/performance.md
      - Upgrading: docs/upgrading.md
  - For developers:
      - Contributing: CONTRIBUTING.md
      - Architecture: docs/architecture.md
