vf_axil_slave.v
vf_fifo.v
