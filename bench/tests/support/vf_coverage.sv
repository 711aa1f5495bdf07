// For ci/coverage: when a Verilated top ends, its line counts go to a new file in VF_COUNTS.
module vf_coverage;
`ifdef VF_COVERED_TOP
  final begin
    $c("char path[] = \"", `VF_COUNTS, "/XXXXXX\";");
    $c("fclose(fdopen(mkstemp(path), \"w\"));");
    $c("vlSymsp->_vm_contextp__->coveragep()->write(path);");
    // The counters go with the top, and its context may stay.
    $c("vlSymsp->_vm_contextp__->coveragep()->clear();");
  end
`endif
endmodule

`ifdef VF_COVERED_TOP
bind `VF_COVERED_TOP vf_coverage coverage ();
`endif
