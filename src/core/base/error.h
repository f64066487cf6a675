// How the core reports bad input.
#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <utility>

namespace grid {

// Each kind of fault maps to one SQLSTATE.
enum class Fault {
  kBadArgument,  // 22023
  kOutOfRange,   // 22003
  kBadText,      // 22P02
  kBadBinary,    // 22P03
  kNullValue,    // 22004
  kUnsupported,  // 0A000
  kTooLarge,     // 54000
  kCorrupted,    // XX001
};

class Error : public std::exception {
 public:
  Error(Fault fault, std::string message, std::string hint, std::string detail = {})
      : fault_(fault),
        message_(std::move(message)),
        hint_(std::move(hint)),
        detail_(std::move(detail)) {}

  Fault fault() const { return fault_; }
  const char* what() const noexcept override { return message_.c_str(); }
  const std::string& hint() const { return hint_; }
  const std::string& detail() const { return detail_; }

 private:
  Fault fault_;
  std::string message_;
  std::string hint_;
  std::string detail_;
};

// The shortest text that reads back as the same number.
std::string show(double value);

// A user's text in double quotes, cut short if it is long.
std::string quote(std::string_view text);

}  // namespace grid
