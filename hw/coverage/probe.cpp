// Records which bits of a Verilated model have both risen and fallen. That and Verilator's counts
// of lines go to $FXFIX_COVERAGE, when the model or the process ends.
//
// Verilator can count toggles too, but bit by bit, which makes 40 MB of C++ of the kernel alone.
#include <unistd.h>
#include <verilated.h>
#include <verilated_cov.h>
#include <verilated_syms.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iomanip>
#include <map>
#include <mutex>
#include <vector>

namespace {

class Recording {
 public:
  explicit Recording(VerilatedContext& context) : context_(context) {
    for (const auto& [path, scope] : *context.scopeNameMap()) {
      if (scope->varsp() == nullptr) continue;
      for (const auto& [name, variable] : *scope->varsp()) {
        const int width = variable.dims() == 0 ? 1 : variable.packed().elements();
        // A memory's contents show on its data signals. One of single bits claims to be a vector.
        const bool is_memory =
            variable.udims() != 0 || width > 8 * static_cast<int>(variable.entSize());
        if (variable.isParam() || is_memory) continue;
        const std::size_t first = words_.size();
        const std::size_t size = std::min<std::size_t>(variable.entSize(), sizeof(Bits));
        for (std::size_t at = 0; at < variable.entSize(); at += size) {
          Word& word = words_.emplace_back(Word{static_cast<char*>(variable.datap()) + at, size});
          word.last = word.Now();
        }
        signals_.push_back({std::string(path) + "." + name, width, first, words_.size()});
      }
    }
  }
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;

  ~Recording() {
    const char* const folder = std::getenv("FXFIX_COVERAGE");
    if (folder == nullptr) return;
    std::string path = std::string(folder) + "/XXXXXX";
    close(mkstemp(path.data()));
    context_.coveragep()->write((path + ".lines").c_str());
    std::ofstream file(path + ".toggles");
    for (const Signal& signal : signals_) {
      file << signal.name << ' ' << std::dec << signal.width << ' ' << std::hex
           << std::setfill('0');
      for (std::size_t i = signal.end; i-- > signal.first;)
        file << std::setw(8) << (words_[i].rose & words_[i].fell);
      file << '\n';
    }
  }

  void Sample() {
    for (Word& word : words_) {
      const Bits now = word.Now();
      word.rose |= now & ~word.last;
      word.fell |= word.last & ~now;
      word.last = now;
    }
  }

 private:
  using Bits = std::uint32_t;

  struct Word {
    const void* place = nullptr;
    std::size_t size = 0;
    Bits last = 0;
    Bits rose = 0;
    Bits fell = 0;

    [[nodiscard]] Bits Now() const {
      if (size == sizeof(CData)) return *static_cast<const CData*>(place);
      if (size == sizeof(SData)) return *static_cast<const SData*>(place);
      Bits bits = 0;
      std::memcpy(&bits, place, sizeof bits);
      return bits;
    }
  };

  struct Signal {
    std::string name;
    int width = 0;
    std::size_t first = 0;  // among the words
    std::size_t end = 0;
  };

  VerilatedContext& context_;
  std::vector<Word> words_;
  std::vector<Signal> signals_;
};

std::mutex recordings_mutex;
std::map<const VerilatedContext*, Recording> recordings;

VerilatedContext* CallingContext() { return Verilated::dpiScope()->symsp()->_vm_contextp__; }

}  // namespace

extern "C" void fxfix_sample_coverage() {
  const std::lock_guard lock(recordings_mutex);
  recordings.try_emplace(CallingContext(), *CallingContext()).first->second.Sample();
}

extern "C" void fxfix_save_coverage() {
  const std::lock_guard lock(recordings_mutex);
  recordings.erase(CallingContext());
}
