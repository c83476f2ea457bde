"""The parts of the working-set benchmark."""
