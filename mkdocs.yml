# `mkdocs serve` shows the manual as a site, and `mkdocs build` writes it to site/.
site_name: ksubgraph
use_directory_urls: false
strict: true
hooks: [docs/tools/hooks.py]
watch: [README.md, CONTRIBUTING.md]
exclude_docs: /tools/
not_in_nav: |
  /results/*/
  files.md
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: readthedocs
  highlightjs: false # it would be fetched from another site
  navigation_depth: 2
extra_css: [site.css]

nav:
  - Start:
      - README.md
      - my-data.md
      - my-method.md
      - glossary.md
  - Solving:
      - formats.md
      - questions.md
      - python.md
      - proofs.md
      - long-proofs.md
  - Comparing:
      - running.md
      - suites.md
      - reports.md
      - extending.md
  - Methods:
      - methods.md
      - methods/auto.md
      - methods/tangent.md
      - methods/blocks.md
      - methods/sdp-lowrank.md
      - methods/sdp.md
      - methods/convex.md
      - methods/linear.md
      - methods/cutting.md
      - methods/heuristics.md
  - Results:
      - performance.md
      - findings.md
      - results/README.md
  - Reference:
      - commands.md
      - api.md
      - catalogue.md
      - records.md
  - Development:
      - architecture.md
      - CONTRIBUTING.md
