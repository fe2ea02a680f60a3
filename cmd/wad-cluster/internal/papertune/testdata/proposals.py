"""Read trials as `x choice score` lines, and print what Optuna's TPE would try next, many times over."""

import sys

import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution

optuna.logging.disable_default_handler()
space: dict[str, BaseDistribution] = {"x": FloatDistribution(0, 1), "choice": CategoricalDistribution([0, 1, 2, 3])}
study = optuna.create_study(direction="maximize")
for line in sys.stdin:
    x, choice, score = line.split()
    params = {"x": float(x), "choice": int(choice)}
    study.add_trial(optuna.trial.create_trial(params=params, distributions=space, value=float(score)))

sampler = optuna.samplers.TPESampler(seed=0, multivariate=False, constant_liar=False)
last = study.trials[-1]
for _ in range(int(sys.argv[1])):
    print(*(sampler.sample_independent(study, last, name, values) for name, values in space.items()))
