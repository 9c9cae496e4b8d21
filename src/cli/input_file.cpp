#include "cli/input_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "cli/progress.hpp"

namespace fluidtab::cli {
namespace {

// The standard streams take a failed read for the end, or retry one that Ctrl-C interrupts.
class DescriptorBuffer final : public std::streambuf {
public:
    explicit DescriptorBuffer(int descriptor) : descriptor_(descriptor) {}
    DescriptorBuffer(const DescriptorBuffer&) = delete;
    DescriptorBuffer& operator=(const DescriptorBuffer&) = delete;
    ~DescriptorBuffer() override { ::close(descriptor_); }

protected:
    int_type underflow() override {
        ssize_t count = -1;
        while (count < 0) {
            stop_if_interrupted();
            count = ::read(descriptor_, bytes_.data(), bytes_.size());
            if (count < 0 && errno != EINTR) {
                throw FileError(errno == EISDIR ? "it is a folder"
                                                : std::generic_category().message(errno));
            }
        }
        setg(bytes_.data(), bytes_.data(), bytes_.data() + count);
        return count == 0 ? traits_type::eof() : traits_type::to_int_type(bytes_[0]);
    }

private:
    int descriptor_;
    std::array<char, std::size_t{1} << 16> bytes_{};
};

}  // namespace

InputFile::InputFile(const std::string& path)
    : label_(path == "-" ? "standard input" : "'" + path + "'"), stream_(nullptr) {
    const int descriptor =
        path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        const std::string cause = std::generic_category().message(errno);
        throw FileError("cannot read " + label_ + ": " + cause);
    }
    buffer_ = std::make_unique<DescriptorBuffer>(descriptor);
    stream_.rdbuf(buffer_.get());
    stream_.exceptions(std::ios::badbit);
}

}  // namespace fluidtab::cli
