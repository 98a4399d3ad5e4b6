# The pins live in requirements.txt alone, so this environment and .venv cannot drift apart.
name: majorant
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
