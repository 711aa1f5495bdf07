# The models: a library that needs no simulator and no controller.
