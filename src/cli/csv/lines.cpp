#include "cli/csv/lines.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <functional>
#include <istream>
#include <string_view>
#include <utility>

#include "cli/words.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::cli {

class Decoder {
public:
    explicit Decoder(const std::string& encoding)
        : handle_(::iconv_open("UTF-8", encoding.c_str())) {
        if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
            throw RequestError("unknown encoding " + in_quotes(encoding) +
                               "; use a name that 'iconv -l' lists, such as windows-1251");
        }
        const std::string name = lower_case(encoding);
        unit_ = name.ends_with("32le") || name.ends_with("32be") ? 4 : unit_;
        unit_ = name.starts_with("utf-16") || name.starts_with("utf16") ? 2 : unit_;
    }
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    ~Decoder() { ::iconv_close(handle_); }

    /// Moves `bytes` to the end of `text`, except for an unfinished character if `more` follow.
    /// `mend` gives the text for bytes that are not valid.
    void decode(std::string& bytes, std::string& text, bool more,
                const std::function<std::string(std::string)>& mend = {}) {
        char* in = bytes.data();
        std::size_t left = bytes.size();
        while (left > 0) {
            std::array<char, 4096> piece;
            char* out = piece.data();
            std::size_t room = piece.size();
            const bool failed = ::iconv(handle_, &in, &left, &out, &room) == SIZE_MAX;
            const int cause = errno;
            text.append(piece.data(), out);
            if (failed && cause == EINVAL && more) {
                break;
            }
            if (failed && cause != E2BIG) {
                const std::size_t skipped = std::min(unit_, left);
                text += mend ? mend({in, skipped}) : "\ufffd";
                in += skipped;
                left -= skipped;
            }
        }
        bytes.erase(0, bytes.size() - left);
    }

private:
    iconv_t handle_;
    std::size_t unit_ = 1;  // bytes
};

namespace {

using namespace std::string_view_literals;

constexpr std::size_t block_bytes = std::size_t{1} << 16;

void refuse_known_binary(std::string_view start, const std::string& format) {
    if (start.starts_with("PK\3\4") || start.starts_with("\xd0\xcf\x11\xe0")) {
        throw FileError("it is a workbook or an archive; save the sheet as " + format);
    }
    if (start.starts_with("\x1f\x8b")) {
        throw FileError("it is compressed; pipe it through 'gzip -dc'");
    }
}

// Removes the mark from `start`.
std::string marked_encoding(std::string& start) {
    for (const auto& [mark, encoding] : {std::pair{"\xef\xbb\xbf"sv, "UTF-8"},
                                         {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                         {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                         {"\xff\xfe"sv, "UTF-16LE"},
                                         {"\xfe\xff"sv, "UTF-16BE"}}) {
        if (start.starts_with(mark)) {
            start.erase(0, mark.size());
            return encoding;
        }
    }
    return "";
}

// In UTF-16, digits and separators have a zero as every second byte.
std::string unmarked_encoding(std::string_view start, const std::string& format) {
    start = start.substr(0, 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t n = 0; n < start.size(); ++n) {
        zeros[n % 2] += start[n] == '\0' ? 1U : 0U;
    }
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (more > start.size() / 8 && fewer <= more / 8) {
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    if (start.substr(0, start.find_first_of("\r\n")).find('\0') != std::string_view::npos) {
        throw FileError("it is not text; save it as " + format);
    }
    return "";
}

}  // namespace

LineReader::LineReader(std::istream& stream, const std::string& encoding, const std::string& format)
    : stream_(&stream) {
    if (!encoding.empty()) {
        decoder_ = std::make_unique<Decoder>(encoding);
    }
    read_block();
    refuse_known_binary(raw_, format);
    std::string found = marked_encoding(raw_);
    if (found.empty() && !decoder_) {
        found = unmarked_encoding(raw_, format);
    }
    if (!found.empty()) {
        decoder_ = std::make_unique<Decoder>(found);
    }
}

LineReader::~LineReader() = default;

void LineReader::read_block() {
    const std::size_t kept = raw_.size();
    raw_.resize(kept + block_bytes);
    stream_->read(raw_.data() + kept, block_bytes);
    if (stream_->bad()) {
        throw FileError("reading it failed after line " + std::to_string(lines_));
    }
    raw_.resize(kept + static_cast<std::size_t>(stream_->gcount()));
    ended_ = !stream_->good();
}

bool LineReader::refill() {
    text_.clear();
    position_ = 0;
    while (text_.empty() && !(ended_ && raw_.empty())) {
        if (!ended_ && raw_.size() < block_bytes) {
            read_block();
        }
        if (decoder_) {
            decoder_->decode(raw_, text_, !ended_);
        } else {
            std::swap(raw_, text_);
        }
    }
    return !text_.empty();
}

bool LineReader::next(TextLine& line) {
    line.text.clear();
    line.too_long = false;
    bool finished = false;
    while (!finished && (position_ < text_.size() || refill())) {
        if (std::exchange(after_return_, false) && text_[position_] == '\n') {
            ++position_;
            continue;
        }
        const auto start = text_.begin() + static_cast<std::ptrdiff_t>(position_);
        const auto end = std::find_if(start, text_.end(),
                                      [](char letter) { return letter == '\n' || letter == '\r'; });
        line.text.append(start, end);
        if (line.too_long || line.text.size() > max_line_bytes) {
            line.too_long = true;
            line.text.clear();
        }
        finished = end != text_.end();
        after_return_ = finished && *end == '\r';
        position_ = static_cast<std::size_t>(end - text_.begin()) + (finished ? 1 : 0);
    }
    if (!finished && line.text.empty() && !line.too_long) {
        return false;
    }
    line.number = ++lines_;
    repair(line);
    return true;
}

void LineReader::repair(TextLine& line) {
    std::string& text = line.text;
    if (text.ends_with('\x1a')) {  // how DOS programs end a file
        text.pop_back();
    }
    if (std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte < 0x80; })) {
        return;
    }
    if (constexpr std::string_view mark = "\ufeff"; text.starts_with(mark)) {
        text.erase(0, mark.size());  // of a file that was appended
    }
    if (decoder_) {
        return;
    }
    if (!utf8_) {
        utf8_ = std::make_unique<Decoder>("UTF-8");
    }
    std::string bytes = std::exchange(text, {});
    utf8_->decode(bytes, text, false, [&](std::string byte) {
        if (!windows_) {
            windows_ = std::make_unique<Decoder>("WINDOWS-1252");
            first_guessed_line_ = line.number;
        }
        std::string letter;
        windows_->decode(byte, letter, false);
        return letter;
    });
}

}  // namespace fluidtab::cli
