// A stream of bytes in any encoding, as lines of UTF-8.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <string>

namespace fluidtab::cli {

inline constexpr std::size_t max_line_bytes = std::size_t{1} << 20;

struct TextLine {
    std::size_t number = 0;  ///< from 1
    std::string text;        ///< without its LF, CR LF or CR; empty if too_long
    bool too_long = false;
};

class Decoder;

/// A byte-order mark decides the encoding, then `encoding` (a name that iconv knows), then the
/// zero bytes of UTF-16. Otherwise text is UTF-8 where it is valid, and Windows-1252 where not.
class LineReader {
public:
    /// Throws RequestError for an unknown encoding, and FileError for what is not text, with the
    /// advice to save it as `format`.
    LineReader(std::istream& stream, const std::string& encoding,
               const std::string& format = "CSV");
    LineReader(const LineReader&) = delete;
    LineReader& operator=(const LineReader&) = delete;
    ~LineReader();

    /// False at the end. Throws FileError if the stream fails.
    bool next(TextLine& line);

    /// The first line with bytes taken for Windows-1252, or 0.
    std::size_t first_guessed_line() const { return first_guessed_line_; }
    /// Whether the lines so far were UTF-8 with no byte-order mark.
    bool plain() const { return !decoder_ && first_guessed_line_ == 0; }

private:
    void read_block();
    bool refill();
    void repair(TextLine& line);

    std::istream* stream_;
    std::unique_ptr<Decoder> decoder_;  // null if the encoding is not known
    std::unique_ptr<Decoder> utf8_;
    std::unique_ptr<Decoder> windows_;
    std::string raw_;
    std::string text_;
    std::size_t position_ = 0;
    std::size_t lines_ = 0;
    std::size_t first_guessed_line_ = 0;
    bool ended_ = false;
    bool after_return_ = false;
};

}  // namespace fluidtab::cli
