"""The flags of every command that searches."""

import argparse


def add_run_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")
    parser.add_argument("--time-limit", type=float, metavar="S", help="stop after S seconds")
    parser.add_argument("--iterations", type=int, metavar="N", help="stop after N iterations")
    parser.add_argument("--threads", type=int, metavar="N", help="default: all usable cores")
