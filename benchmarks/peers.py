"""One run of each peer library: the same problem, population and budget. Each returns the final objectives."""

import random

import numpy as np

import moebench
from moebench.kernels.simplex import directions


def python_zdt1(x):
    """A user's vectorised objective."""
    g = 1 + 9 * x[:, 1:].mean(axis=1)
    return np.column_stack([x[:, 0], g * (1 - np.sqrt(x[:, 0] / g))])


def ours(algorithm, problem, population, generations, seed):
    return moebench.optimize(
        algorithm, problem, evaluations=population * generations, population=population, seed=seed
    ).f


def pygmo_run(algorithm, name, size, population, generations, seed):
    import pygmo

    variables, objectives = size
    problem = (
        pygmo.zdt(int(name[-1]), variables)
        if name.startswith("zdt")
        else pygmo.dtlz(int(name[-1]), variables, objectives)
    )
    if algorithm == "nsga2":
        search = pygmo.nsga2(gen=generations - 1, cr=0.9, eta_c=20, m=1 / variables, eta_m=20, seed=seed)
    else:  # its defaults are Li and Zhang's, like ours
        search = pygmo.moead(gen=generations - 1, seed=seed)
    return pygmo.algorithm(search).evolve(pygmo.population(problem, population, seed=seed)).get_f()


def pymoors_run(algorithm, name, size, population, generations, seed):
    import pymoors

    search = pymoors.Spea2(
        sampler=pymoors.RandomSamplingFloat(min=0.0, max=1.0),
        crossover=pymoors.SimulatedBinaryCrossover(distribution_index=20),
        mutation=pymoors.GaussianMutation(gene_mutation_rate=1 / size[0], sigma=0.1),  # it has no polynomial mutation
        fitness_fn=python_zdt1,
        constraints_fn=pymoors.Constraints(lower_bound=0.0, upper_bound=1.0),
        num_vars=size[0],
        population_size=population,
        num_offsprings=population,
        num_iterations=generations - 1,
        mutation_rate=1.0,
        crossover_rate=0.9,
        keep_infeasible=False,
        verbose=False,
        seed=seed,
    )
    search.run()
    return np.array(search.population.fitness)


def pymoo_run(algorithm, name, size, population, generations, seed):
    from pymoo.algorithms.moo import nsga2, nsga3, rvea, sms
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    rays = directions(population, size[1])
    search = {
        "nsga2": lambda: nsga2.NSGA2(population),
        "nsga3": lambda: nsga3.NSGA3(rays),
        "rvea": lambda: rvea.RVEA(rays),
        "sms-emoa": lambda: sms.SMSEMOA(population),
    }[algorithm]()
    problem = get_problem(name, n_var=size[0], **({} if name.startswith("zdt") else {"n_obj": size[1]}))
    # The whole population, as we score ours; pymoo's `F` is a subset for NSGA-III.
    return minimize(problem, search, ("n_gen", generations), seed=seed).pop.get("F")


def platypus_run(algorithm, name, size, population, generations, seed):
    import platypus

    random.seed(seed)
    problem = platypus.ZDT1() if name == "zdt1" else platypus.DTLZ2(nobjs=size[1], nvars=size[0])
    if algorithm == "ibea":  # its default indicator is the hypervolume difference; ours is the additive epsilon
        search = platypus.IBEA(problem, population_size=population)
    else:
        search = platypus.SMPSO(problem, swarm_size=population, leader_size=population)
    search.run(population * generations)
    return np.array([list(solution.objectives) for solution in search.result])


PEERS = {"pygmo": pygmo_run, "pymoors": pymoors_run, "pymoo": pymoo_run, "platypus": platypus_run}
