# auto with and without the annealing that it adds above 100 bits. docs/league.md has the results.
name: ablation-large
solvers: [auto, "auto:without=annealing"]
problems: ["pbo:id=1-25,instance=61"]
dims: [400]
seeds: 1-10
stop: optimum
budget: 10*d^2
