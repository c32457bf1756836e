// Clocks a testbench in Verilator until it finishes.
#include "Vbench.h"
#include "verilated.h"

int main(int argc, char** argv) {
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.randReset(2);
    context.randSeed(1);
    Vbench bench{&context};
    bench.clock = 0;
    while (!context.gotFinish()) {
        bench.eval();
        bench.clock = !bench.clock;
    }
    bench.final();
}
