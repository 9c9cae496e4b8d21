// Saving by a rename would replace a symbolic link, so it is aimed at what the link points to.
#pragma once

#include <filesystem>
#include <system_error>

namespace fluidtab {

/// The file that opening `path` would write, whether or not it exists yet. If the system will not
/// follow `path`, as with a loop of links, it comes back unchanged, and stat() gives the cause.
inline std::filesystem::path link_target(std::filesystem::path path) {
    namespace fs = std::filesystem;
    std::error_code error;
    while (fs::status(path, error).type() == fs::file_type::not_found) {
        const fs::path next = fs::read_symlink(path, error);
        if (error) {
            return path;
        }
        path = path.parent_path() / next;  // an absolute `next` replaces the folder
    }
    const fs::path resolved = fs::canonical(path, error);
    return error ? path : resolved;
}

}  // namespace fluidtab
