// What building, opening and saving throw. Look-ups never throw; they return a Status.
#pragma once

#include <stdexcept>

namespace fluidtab {

/// Base of every fluidtab exception. The message names the input and the remedy.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A fluid, range, tolerance, name or option that cannot be used.
class RequestError : public Error {
public:
    using Error::Error;
};

/// A file that cannot be read or written, or that is not a whole table.
class FileError : public Error {
public:
    using Error::Error;
};

/// The reference equation of state is missing, or has no answer where one is needed.
class SourceError : public Error {
public:
    using Error::Error;
};

/// The progress callback asked to stop.
class Cancelled : public Error {
public:
    Cancelled() : Error("cancelled") {}
};

}  // namespace fluidtab
