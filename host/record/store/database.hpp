// An SQLite file with a format version. Any failure throws Error, with the path.
#pragma once

#include <map>
#include <memory>
#include <span>

#include "host/base/values/error.hpp"
#include "host/record/store/row.hpp"

struct sqlite3;

namespace fxfix {

// The disk is full or failing, or another writer holds the file. A retry may succeed.
class DiskError : public Error {
 public:
  using Error::Error;
};

class Database {
 public:
  enum class Access : std::uint8_t { kRead, kWrite };
  // Script n turns format n into format n + 1, and an empty file is of format 0.
  using Migrations = std::span<const std::string_view>;
  using Values = std::vector<Cell>;

  // A writer creates or migrates the file. A reader changes nothing, and migrates a copy.
  Database(std::string path, Access mode, Migrations migrations, Duration patience);

  [[nodiscard]] const std::string& Path() const noexcept { return path_; }

  void Execute(const std::string& sql, const Values& values = {});
  // Returns the row's id.
  std::int64_t Insert(std::string_view table, const Record& record);
  void ForEach(const std::string& sql, const Values& values,
               const std::function<void(const Row&)>& visit);
  // The first column of the first row, if there is one.
  [[nodiscard]] std::optional<std::int64_t> TryFind(const std::string& sql,
                                                    const Values& values = {});
  // Atomic, and on the disk before this returns.
  void Transact(const std::function<void()>& work);

 private:
  struct Closer {
    void operator()(sqlite3* connection) const noexcept;
    void operator()(sqlite3_stmt* statement) const noexcept;
  };
  using Connection = std::unique_ptr<sqlite3, Closer>;

  void Open(const std::string& name, int flags, Duration patience);
  void OpenToRead(Duration patience);
  void SwitchToCopy();
  [[nodiscard]] std::size_t ReadVersion(Migrations migrations);
  void Migrate(Migrations migrations);
  void RunScript(std::string_view script);
  [[nodiscard]] sqlite3_stmt* Prepare(const std::string& sql, const Values& values);
  void Check(int result) const;

  std::string path_;
  Connection connection_;
  std::map<std::string, std::unique_ptr<sqlite3_stmt, Closer>> statements_;
};

}  // namespace fxfix
