// Progress on a terminal, and Ctrl-C.
#pragma once

#include <chrono>
#include <csignal>
#include <cstdint>
#include <string_view>

#include "fluidtab/build.hpp"

namespace fluidtab::cli {

/// Sets a signal's handler, and puts the old one back at the end of its life.
class SignalScope {
public:
    /// A shell has its background jobs ignore Ctrl-C, which they should go on doing.
    enum When : std::uint8_t { unless_ignored, even_if_ignored };

    SignalScope(int signal, void (*handler)(int), When when = unless_ignored);
    SignalScope(const SignalScope&) = delete;
    SignalScope& operator=(const SignalScope&) = delete;
    ~SignalScope();

private:
    int signal_;
    struct sigaction previous_ {};
};

/// While one lives, Ctrl-C and SIGTERM ask the work to stop, and a second one ends the program.
/// At other times the first one does. Keep one alive while writing a file, and let it die before
/// printing, which clears its line.
class ProgressLine {
public:
    ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    /// Shows `stage` if standard error is a terminal. Throws Cancelled after Ctrl-C.
    void show(std::string_view stage);
    /// For BuildRequest and its like. This object must outlive the calls.
    Progress callback();
    /// Since construction, by the clock on the wall.
    double seconds() const;

private:
    bool draw(std::string_view stage);

    SignalScope interrupt_;
    SignalScope terminate_;
    bool on_terminal_;
    bool drawn_ = false;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    double next_draw_ = 0;  // s
};

/// Throws Cancelled if Ctrl-C was pressed while a ProgressLine lives.
void stop_if_interrupted();

}  // namespace fluidtab::cli
