// Runs the board's top in Verilator, with its UART on a pseudo-terminal whose name it prints.
// Its argument is the edges of the board's clock in one bit. It ends when its standard input does.
#include "Vbench.h"
#include "verilated.h"
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <fcntl.h>
#include <poll.h>
#include <string>
#include <termios.h>
#include <unistd.h>

int main(int, char** argv) {
    const double bit = std::atof(argv[1]);
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    termios mode;
    // The far end is held open, so that the terminal lives before and after the host has it.
    const int far = terminal < 0 || grantpt(terminal) || unlockpt(terminal) ? -1 : open(ptsname(terminal), O_RDWR | O_NOCTTY);
    if (far < 0 || tcgetattr(far, &mode)) return std::perror("pseudo-terminal"), 1;
    cfmakeraw(&mode);
    tcsetattr(far, TCSANOW, &mode);
    std::printf("%s\n", ptsname(terminal));
    std::fflush(stdout);

    VerilatedContext context;
    context.randReset(2);
    context.randSeed(1);
    Vbench top{&context};
    top.clk_p = top.cpu_reset = 0;
    top.uart_rx = 1;
    std::deque<unsigned char> to_board;
    std::string to_host;
    // Each is the edge at which a byte began on its line, or negative while the line is idle.
    double sending = -1, receiving = -1;
    int received = 0, bits = 0;
    for (long long edge = 0;; edge++) {
        if (edge % 2048 == 0) {
            // The board is switched on when the host first speaks.
            pollfd ends[] = {{0, POLLIN, 0}, {terminal, POLLIN, 0}};
            poll(ends, 2, edge == 0 ? -1 : 0);
            if (ends[0].revents) return 0;
            unsigned char bytes[4096];
            const ssize_t count = read(terminal, bytes, sizeof bytes);
            if (count > 0) to_board.insert(to_board.end(), bytes, bytes + count);
            const ssize_t written = to_host.empty() ? 0 : write(terminal, to_host.data(), to_host.size());
            if (written > 0) to_host.erase(0, written);
        }
        if (sending < 0 && !to_board.empty() && edge > 4096) sending = edge;
        if (sending >= 0) {
            const int slot = (edge - sending) / bit;
            top.uart_rx = (0x600 | to_board.front() << 1) >> slot & 1;
            if (slot == 10) to_board.pop_front(), sending = -1;
        }
        top.clk_n = top.clk_p;
        top.clk_p = !top.clk_n;
        top.eval();
        if (receiving < 0 && !top.uart_tx) receiving = edge, received = bits = 0;
        if (receiving >= 0 && edge >= receiving + (bits + 0.6) * bit) {
            received |= top.uart_tx << bits;
            if (++bits == 10) to_host.push_back(received >> 1), receiving = -1;
        }
    }
}
