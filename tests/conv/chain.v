// Two exported layers, FIRST and SECOND, with the one's m_axis wired straight to the other's s_axis.
module chain;
  localparam BEATS = 128 * 128 * 64 / 16;
  localparam PATIENCE = 100000;

  reg aclk = 0;
  reg aresetn = 0;
  reg [63:0] picture [0:BEATS-1];
  integer sent = 0, quiet = 0, file;
  wire in_valid = aresetn && sent < BEATS;
  wire [63:0] between_data, out_data;
  wire in_ready, between_valid, between_ready, between_last, out_valid, out_last;

  `FIRST first (
    .aclk(aclk), .aresetn(aresetn),
    .s_axis_tdata(picture[sent]), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(sent == BEATS - 1),
    .m_axis_tdata(between_data), .m_axis_tvalid(between_valid), .m_axis_tready(between_ready), .m_axis_tlast(between_last)
  );
  `SECOND second (
    .aclk(aclk), .aresetn(aresetn),
    .s_axis_tdata(between_data), .s_axis_tvalid(between_valid), .s_axis_tready(between_ready), .s_axis_tlast(between_last),
    .m_axis_tdata(out_data), .m_axis_tvalid(out_valid), .m_axis_tready(1'b1), .m_axis_tlast(out_last)
  );

  initial begin
    $readmemh("input.hex", picture);
    file = $fopen("output.hex", "w");
  end

  always #1 aclk = !aclk;

  always @(posedge aclk) begin
    aresetn <= 1;
    if (in_valid && in_ready) sent <= sent + 1;
    quiet <= out_valid ? 0 : quiet + 1;
    if (out_valid) $fdisplay(file, "%h", out_data);
    if ((out_valid && out_last) || quiet == PATIENCE) begin
      $fclose(file);
      $finish;
    end
  end
endmodule
