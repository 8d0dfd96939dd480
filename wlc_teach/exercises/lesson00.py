"""Answers and diagnoses for lesson 00."""

from scipy.constants import Boltzmann

from .judge import Question

KT = Boltzmann * 298.15 / 1e-21

EXERCISES = {
    "00-protein-force": Question(
        KT / 0.4,
        "The more flexible chain is the stiffer spring.",
        "Divide kT in pN nm by Lp in nm.",
        [
            (0.4 / KT, "That is upside down: Lp/kT. A force is an energy divided by a length."),
            (KT * 0.4, "You multiplied. A force is an energy divided by a length."),
            (KT / 50, "That is the value for DNA. The variable Lp still holds 50 nm."),
            (10, "That is the right size. Give three significant figures."),
        ],
    ),
}
