# Every general black-box solver on the PBO suite and the paper's problems, at three budgets.
# docs/league.md has the results. Stopping at the optimum saves time, and changes no best value.
name: league
solvers:
  [auto, octs, rs, rls, ghc, sa, ea, ga, one-plus-one, fga, ollga, umda, tabu, anneal, p3, gomea]
problems:
  - pbo:id=1-23,25,instance=11,61
  - onemax
  - harmonic
  - leadingones
  - labs
  - mis
  - ising
  - maxsat28
  - maxsat43
  - maxsat60
  - contamination
dims: [64, 100]
seeds: 1-10
stop: optimum
blocks:
  - { budget: 20*d }
  - { budget: 10*d^2 }
  - { budget: 100*d^2 }
  - { budget: 20*d, dims: [65, 100], problems: [trap, "pbo:id=24,instance=11,61"] }
  - { budget: 10*d^2, dims: [65, 100], problems: [trap, "pbo:id=24,instance=11,61"] }
  - { budget: 100*d^2, dims: [65, 100], problems: [trap, "pbo:id=24,instance=11,61"] }
