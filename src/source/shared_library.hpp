// A shared library that the user names.
#pragma once

#include <memory>
#include <string>

namespace fluidtab {

/// Copies share it, and the last one unloads it. Every method throws SourceError.
class SharedLibrary {
public:
    /// A bare file name is sought in the working directory, then on the system's library path.
    /// `role` is for messages: "a fluidtab plug-in".
    SharedLibrary(const std::string& path, std::string role);

    template <class Function>
    void bind(Function*& function, const char* name) const {
        function = reinterpret_cast<Function*>(symbol(name));
    }

private:
    void* symbol(const char* name) const;

    std::string path_;
    std::string role_;
    std::shared_ptr<void> handle_;
};

}  // namespace fluidtab
