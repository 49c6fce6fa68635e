"""The problem and its answer as data, validated in one place."""
