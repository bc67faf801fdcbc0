#!/bin/sh
# From two new methods to a paper's results section. All is written to the current folder.
set -e
here=$(dirname "$0")

ksubgraph run --suite "$here/small.toml" --plugin "$here/new_methods.py" --out results/paper \
    --methods 'stars,mip1,rebuild:drop={1,2,3},greedy' --seeds 5
ksubgraph report results/paper --out report --baseline mip1 --rename 'mip1=Rhys' --figure-width 8.5cm

cp "$here/paper.tex" .
pdflatex -interaction=batchmode paper
bibtex paper
pdflatex -interaction=batchmode paper
pdflatex -interaction=batchmode paper
