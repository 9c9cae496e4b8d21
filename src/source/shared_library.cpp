#include "source/shared_library.hpp"

#include <dlfcn.h>

#include <filesystem>
#include <utility>

#include "fluidtab/error.hpp"

namespace fluidtab {

SharedLibrary::SharedLibrary(const std::string& path, std::string role)
    : path_(path), role_(std::move(role)) {
    if (path.empty()) {  // dlopen would give the program itself
        throw SourceError("the parameter library is empty; give the path of " + role_);
    }
    std::error_code unreadable;
    const std::string file = std::filesystem::exists(path, unreadable)
                                 ? std::filesystem::absolute(path, unreadable).string()
                                 : path;
    void* handle = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (handle == nullptr) {
        // NOLINTNEXTLINE(concurrency-mt-unsafe): each thread has its own message.
        throw SourceError("cannot load '" + path + "' as " + role_ + ": " + dlerror());
    }
    handle_.reset(handle, dlclose);
}

void* SharedLibrary::symbol(const char* name) const {
    void* address = dlsym(handle_.get(), name);
    if (address == nullptr) {
        throw SourceError("'" + path_ + "' is not " + role_ + ": it exports no C function " + name);
    }
    return address;
}

}  // namespace fluidtab
