"""Both ends of a plot's trip to a worker, which need not load the solver for it."""

from __future__ import annotations

from concurrent.futures import Future

from psls.render.answer import Answer
from psls.render.plot_options import Plot, PlotError, PlotOptions
from psls.runner.job import Outcome
from psls.runner.pool import Pool
from psls.runner.protocol import Task

_SECONDS = 60.0


def submit_plot(pool: Pool, answer: Answer, options: PlotOptions) -> Future[Plot]:
    """Goes to the head of the queue. The future raises PlotError if there is no picture."""
    task = Task(f"{__name__}:draw_in_worker", (answer, options), _SECONDS)
    return pool.submit(task, _picture, urgent=True)


def draw_in_worker(answer: Answer, options: PlotOptions) -> Plot | str:
    from psls.render.plot import draw

    try:
        return draw(answer, options)
    except PlotError as error:
        return str(error)


def _picture(outcome: Outcome) -> Plot:
    if outcome.ending != "done":
        raise PlotError(f"The plot could not be drawn: {outcome.detail or outcome.ending}.")
    drawn: Plot | str = outcome.value
    if isinstance(drawn, str):
        raise PlotError(drawn)
    return drawn
