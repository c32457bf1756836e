  // Each line of the .hex files is a beat: tlast, then tdata. Several streams on a side have numbered files.
  // These arguments change the run:
  //   +idle=N, +stall=N   hold each input and each output back on N of 256 cycles of its own
  //   +seed=N             picks those cycles
  //   +record=BEATS       writes the outputs to tb/recorded.hex instead of checking them
  //   +load=0             does not first send tb/weights.hex to a reloadable design
  localparam RESET_CYCLES = 8;
  // After the last beat the testbench watches this long for one too many.
  localparam QUIET_CYCLES = 64;
  localparam LOAD_LANE = INPUTS;

  integer input_files [0:INPUTS];
  integer output_files [0:OUTPUTS-1];
  integer recorded_file;
  // The file that is opened or read next.
  integer descriptor /* verilator public_flat */;
  integer idle, stall, seed, record, load;
  // How many numbers the last $fscanf read.
  integer scanned;
  // The stream that a task works on.
  integer lane;

  reg [63:0] cycle = 0;
  integer output_beats = 0;
  // The cycles since any beat moved in which the testbench held nothing back.
  integer waited = 0;
  integer quiet = 0;
  // The lanes that have more to send, and those on which more must come.
  reg [INPUTS:0] sending;
  reg [OUTPUTS-1:0] expecting;

  reg line_last;
  reg [INPUT_BITS-1:0] line_input;
  reg [OUTPUT_BITS-1:0] line_output;
  // An output beat is tlast above tdata.
  reg [OUTPUT_BITS:0] beat;
  reg [OUTPUT_BITS:0] expected_beats [0:OUTPUTS-1];
  // Each output in the cycle before, and whether it was offered and not taken.
  reg [OUTPUT_BITS:0] held_beats [0:OUTPUTS-1];
  reg [OUTPUTS-1:0] held = 0;

  // What the testbench drives in the next cycle.
  reg [(INPUTS+1)*INPUT_BITS-1:0] next_data;
  reg [INPUTS:0] next_valid = 0, next_last;
  reg [OUTPUTS-1:0] next_ready;

  task fail(input [8*64-1:0] why);
    if (!done) begin
      $display("FAIL: %0s in cycle %0d, after %0d output beats", why, cycle, output_beats);
      finish;
    end
  endtask

  task fail_output(input [8*64-1:0] why);
    if (OUTPUTS == 1) fail(why);
    else if (!done) begin
      $display("FAIL: %0s on m%0d_axis in cycle %0d, after %0d output beats", why, lane, cycle, output_beats);
      finish;
    end
  endtask

  task expect_next;
    if (record != 0) expecting = {OUTPUTS{output_beats < record}};
    else begin
      descriptor = output_files[lane];
      scanned = $fscanf(descriptor, "%h %h\n", line_last, line_output);
      expected_beats[lane] = {line_last, line_output};
      expecting[lane] = scanned == 2;
    end
  endtask

  task take_output;
    begin
      if (^beat === 1'bx) fail_output("an output beat has X");
      else if (record != 0) $fdisplay(recorded_file, "%0d %0d %h %h", lane, cycle, m_last[lane], beat[OUTPUT_BITS-1:0]);
      else if (beat !== expected_beats[lane]) fail_output("an output beat is wrong");
      output_beats = output_beats + 1;
      expect_next;
    end
  endtask

  task serve_output;
    begin
      beat = {m_last[lane], m_data[lane*OUTPUT_BITS +: OUTPUT_BITS]};
      if (held[lane] && (!m_valid[lane] || beat !== held_beats[lane])) fail_output("a waiting output beat changed");
      if (m_valid[lane] && !expecting[lane]) fail_output("there is too much output");
      held[lane] = m_valid[lane] && !m_ready[lane];
      held_beats[lane] = beat;
      if (m_valid[lane] && m_ready[lane] && !done) take_output;
      stir;
      next_ready[lane] = noise[7:0] >= stall;
    end
  endtask

  // Frames wait for the load. A stream that offers nothing carries X.
  task offer_input;
    begin
      stir;
      next_valid[lane] = 0;
      if (sending[lane] && (lane == LOAD_LANE || !sending[LOAD_LANE]) && noise[7:0] >= idle) begin
        descriptor = input_files[lane];
        scanned = $fscanf(descriptor, "%h %h\n", line_last, line_input);
        if (scanned != 2 && lane == LOAD_LANE) fail("the weights end without tlast");
        sending[lane] = scanned == 2;
        next_valid[lane] = scanned == 2;
      end
      next_last[lane] = next_valid[lane] ? line_last : 1'bx;
      next_data[lane*INPUT_BITS +: INPUT_BITS] = next_valid[lane] ? line_input : {INPUT_BITS{1'bx}};
    end
  endtask

  task watch_for_hang;
    begin
      if ((s_valid[LOAD_LANE] || (sending & ~s_valid) == 0) && held == 0) waited = waited + 1;
      if ((m_valid & m_ready) != 0 || (s_valid & s_ready) != 0) waited = 0;
      if (waited > PATIENCE) fail("the layer hangs");
    end
  endtask

  task pass_when_quiet;
    begin
      if (expecting == 0 && sending == 0) quiet = quiet + 1;
      if (quiet == QUIET_CYCLES && !done) begin
        if (record != 0) $fclose(recorded_file);
        if (output_beats == 0) fail("nothing was expected");
        else $display("PASS: %0d output beats in %0d cycles", output_beats, cycle);
        finish;
      end
    end
  endtask

  initial begin
    if (!$value$plusargs("idle=%d", idle)) idle = 64;
    if (!$value$plusargs("stall=%d", stall)) stall = 64;
    if (!$value$plusargs("seed=%d", seed)) seed = 0;
    if (!$value$plusargs("record=%d", record)) record = 0;
    if (!$value$plusargs("load=%d", load)) load = LOADS;
    sending = {load != 0, {INPUTS{1'b1}}};
    for (lane = 0; lane <= INPUTS; lane = lane + 1) begin
      if (lane == LOAD_LANE) path = "tb/weights.hex";
      else if (INPUTS == 1) path = "tb/input.hex";
      else $sformat(path, "tb/input%0d.hex", lane);
      if (sending[lane]) open(descriptor);
      input_files[lane] = descriptor;
    end
    if (record != 0) recorded_file = $fopen("tb/recorded.hex", "w");
    for (lane = 0; lane < OUTPUTS; lane = lane + 1) begin
      if (OUTPUTS == 1) path = "tb/output.hex";
      else $sformat(path, "tb/output%0d.hex", lane);
      if (record == 0) open(descriptor);
      output_files[lane] = descriptor;
      expect_next;
    end
  end

  reg [3:0] resetting = RESET_CYCLES;
  always @(posedge clock) if (resetting != 0) begin
    resetting <= resetting - 1;
    aresetn <= resetting == 1;
    if (resetting == 1) noise = noise ^ (seed << 1);
  end else if (!done) begin
    if (^{s_ready, m_valid} === 1'bx) fail("a handshake signal is X");
    if (load_error !== 1'b0) fail("load_error is set");
    for (lane = 0; lane < OUTPUTS; lane = lane + 1) serve_output;
    if (s_valid[LOAD_LANE] && s_ready[LOAD_LANE]) sending[LOAD_LANE] = !s_last[LOAD_LANE];
    watch_for_hang;
    pass_when_quiet;
    for (lane = 0; lane <= INPUTS; lane = lane + 1) if (!s_valid[lane] || s_ready[lane]) offer_input;

    {s_valid, s_last, m_ready} <= {next_valid, next_last, next_ready};
    s_data <= next_data;
    cycle = cycle + 1;
  end
