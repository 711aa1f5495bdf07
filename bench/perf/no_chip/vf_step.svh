// Stands in for cxxmodels/hdl/vf_step.svh, so that nothing is on the controller's output pins.
// Its input pins are played from a tape: see ../sync_tape.cpp.
