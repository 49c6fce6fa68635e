"""Executors for tests that need no other process."""

from concurrent.futures import Executor, Future


class Inline(Executor):
    """Runs each task at once and remembers it. `fault(task)` may raise in its place."""

    def __init__(self, fault=lambda task: None):
        self.fault, self.tasks, self.threads = fault, [], set()

    def submit(self, function, task, threads):
        self.tasks.append(task)
        self.threads.add(threads)
        future = Future()
        try:
            self.fault(task)
            future.set_result(function(task, threads))
        except Exception as error:
            future.set_exception(error)
        return future


def failing(when, error=None):
    def fault(task):
        if when(task):
            raise error or RuntimeError("it broke")

    return Inline(fault)
