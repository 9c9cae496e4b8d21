#include "cli/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <iostream>

#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

constexpr double redraw_seconds = 0.1;
constexpr std::string_view erase_line = "\r\x1b[K";

std::atomic<bool>& interrupted() {
    static constinit std::atomic<bool> flag{false};
    return flag;
}

void note_interrupt(int signal) {
    interrupted() = true;
    static_cast<void>(std::signal(signal, SIG_DFL));
}

std::size_t terminal_columns() {
    winsize size{};
    return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

SignalScope::SignalScope(int signal, void (*handler)(int), When when) : signal_(signal) {
    ::sigaction(signal, nullptr, &previous_);
    if (when == even_if_ignored || previous_.sa_handler != SIG_IGN) {
        struct sigaction action {};  // without SA_RESTART, so that a waiting read returns
        action.sa_handler = handler;
        ::sigaction(signal, &action, nullptr);
    }
}

SignalScope::~SignalScope() { ::sigaction(signal_, &previous_, nullptr); }

ProgressLine::ProgressLine()
    : interrupt_(SIGINT, note_interrupt),
      terminate_(SIGTERM, note_interrupt),
      on_terminal_(::isatty(STDERR_FILENO) == 1) {}

ProgressLine::~ProgressLine() {
    interrupted() = false;
    if (drawn_) {
        std::cerr << erase_line << std::flush;
    }
}

void ProgressLine::show(std::string_view stage) {
    if (!draw(stage)) {
        throw Cancelled();
    }
}

Progress ProgressLine::callback() {
    return [this](std::string_view stage) { return draw(stage); };
}

double ProgressLine::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

bool ProgressLine::draw(std::string_view stage) {
    if (on_terminal_ && seconds() >= next_draw_) {
        next_draw_ = seconds() + redraw_seconds;
        const std::string line =
            "[" + std::to_string(static_cast<long>(seconds())) + " s] " + printable(stage);
        std::cerr << std::string(erase_line) + line.substr(0, terminal_columns() - 1) << std::flush;
        drawn_ = true;
    }
    return !interrupted();
}

void stop_if_interrupted() {
    if (interrupted()) {
        throw Cancelled();
    }
}

}  // namespace fluidtab::cli
