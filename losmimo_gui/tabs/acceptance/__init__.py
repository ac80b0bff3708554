"""The built link against its plan: taking a measurement in, and showing the verdict."""
