// Files that a command writes. Each is complete or untouched, whatever happens.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace fluidtab::cli {

/// For text of any length. It goes to a temporary file beside `path`, which commit() renames. Keep
/// a ProgressLine alive meanwhile, so that Ctrl-C removes it. Every method throws FileError.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view text);
    void commit();

private:
    [[noreturn]] void refuse(const std::string& cause) const;

    std::filesystem::path path_;
    std::filesystem::path target_;  // what path_ links to
    std::filesystem::path temporary_;
    std::FILE* file_ = nullptr;
};

/// To call before long work. Throws FileError if `path` cannot be written, and RequestError if it
/// is one of the command's `inputs`.
void check_output(const std::filesystem::path& path,
                  const std::vector<std::filesystem::path>& inputs = {});

}  // namespace fluidtab::cli
