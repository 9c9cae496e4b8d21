// A file that a command reads from start to end.
#pragma once

#include <istream>
#include <memory>
#include <string>

namespace fluidtab::cli {

class InputFile {
public:
    /// "-" is standard input. Throws FileError.
    explicit InputFile(const std::string& path);

    /// A failed read throws FileError with the cause alone, and Ctrl-C throws Cancelled.
    std::istream& stream() { return stream_; }
    /// For messages: the path in quotes, or "standard input".
    const std::string& label() const { return label_; }

private:
    std::string label_;
    std::unique_ptr<std::streambuf> buffer_;
    std::istream stream_;
};

}  // namespace fluidtab::cli
