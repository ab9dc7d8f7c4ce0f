"""One module for each rule of the workflow, with `run(spec, inputs, outputs)`."""
