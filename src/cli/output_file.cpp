#include "cli/output_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "fluidtab/error.hpp"
#include "table/file/link_target.hpp"

namespace fluidtab::cli {
namespace {

std::string system_cause() { return std::generic_category().message(errno); }

}  // namespace

OutputFile::OutputFile(std::filesystem::path path)
    : path_(std::move(path)), target_(link_target(path_)) {
    struct stat old {};
    const bool exists = ::stat(target_.c_str(), &old) == 0;
    if (!exists && errno != ENOENT) {
        refuse(system_cause());
    }
    if (exists && !S_ISREG(old.st_mode)) {
        refuse(S_ISDIR(old.st_mode) ? "it is a folder" : "it is not a regular file");
    }
    if (!target_.has_filename()) {
        refuse("it does not name a file");
    }
    if (exists && ::access(target_.c_str(), W_OK) != 0) {
        refuse(system_cause());
    }
    for (unsigned attempt = 0; file_ == nullptr; ++attempt) {
        temporary_ = target_.parent_path() / (".fluidtab-" + std::to_string(::getpid()) + "-" +
                                              std::to_string(attempt) + ".part");
        file_ = std::fopen(temporary_.c_str(), "wbx");
        if (file_ == nullptr && errno != EEXIST) {
            refuse(errno == ENOENT ? "its folder does not exist" : system_cause());
        }
    }
    if (exists) {
        ::fchmod(::fileno(file_), old.st_mode & 0777);
    }
}

OutputFile::~OutputFile() {
    static_cast<void>(std::fclose(file_));
    if (!temporary_.empty()) {
        ::unlink(temporary_.c_str());
    }
}

void OutputFile::write(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) {
        refuse(system_cause());
    }
}

void OutputFile::commit() {
    if (std::fflush(file_) != 0 || ::fsync(::fileno(file_)) != 0 ||
        std::rename(temporary_.c_str(), target_.c_str()) != 0) {
        refuse(system_cause());
    }
    temporary_.clear();
}

void OutputFile::refuse(const std::string& cause) const {
    throw FileError("cannot write '" + path_.string() + "': " + cause);
}

void check_output(const std::filesystem::path& path,
                  const std::vector<std::filesystem::path>& inputs) {
    for (const std::filesystem::path& input : inputs) {
        if (std::error_code absent; std::filesystem::equivalent(path, input, absent)) {
            throw RequestError("'" + path.string() + "' is an input too; choose another output");
        }
    }
    const OutputFile trial(path);
}

}  // namespace fluidtab::cli
