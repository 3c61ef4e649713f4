#include "host/record/store/database.hpp"

#include <sqlite3.h>
#include <unistd.h>

#include <filesystem>
#include <thread>

#include "host/base/files/file.hpp"

namespace fxfix {
namespace {

constexpr std::int64_t kApplicationId = 0x4658'4658;  // "FXFX"

// So that a name that starts with "file:" or is ":memory:" is an ordinary file name.
std::string AsUri(const std::string& path) {
  std::string uri = "file://";
  for (const char character : std::filesystem::absolute(path).string()) {
    const bool is_special = character == '%' || character == '?' || character == '#';
    uri += is_special ? fmt::format("%{:02x}", character) : std::string(1, character);
  }
  return uri;
}

int Bind(sqlite3_stmt* statement, int index, const Cell& cell) {
  if (std::holds_alternative<std::monostate>(cell.value))
    return sqlite3_bind_null(statement, index);
  if (const auto* const flag = std::get_if<bool>(&cell.value))
    return sqlite3_bind_int(statement, index, *flag ? 1 : 0);
  if (const auto* const number = std::get_if<std::int64_t>(&cell.value))
    return sqlite3_bind_int64(statement, index, *number);
  const std::string text = cell.Flat();
  // NOLINTNEXTLINE(performance-no-int-to-ptr): SQLite's way to ask for a copy
  return sqlite3_bind_text64(statement, index, text.data(), text.size(), SQLITE_TRANSIENT,
                             SQLITE_UTF8);
}

}  // namespace

void Database::Closer::operator()(sqlite3* connection) const noexcept {
  sqlite3_close_v2(connection);
}
void Database::Closer::operator()(sqlite3_stmt* statement) const noexcept {
  sqlite3_finalize(statement);
}

Database::Database(std::string path, Access mode, Migrations migrations, Duration patience)
    : path_(std::move(path)) {
  if (path_.empty() || std::filesystem::is_directory(path_))
    throw Error("\"{}\" is a folder, and a store is a file", path_);
  if (mode == Access::kRead) {
    OpenToRead(patience);
    if (ReadVersion(migrations) != migrations.size()) {
      SwitchToCopy();
      Migrate(migrations);
    }
    Execute("PRAGMA query_only = true");
    return;
  }
  Open(AsUri(path_), SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, patience);
  if (sqlite3_db_readonly(connection_.get(), "main") == 1)
    throw Error("{}: it may not be written", path_);
  const std::size_t version = ReadVersion(migrations);
  // In WAL mode no reader blocks a writer. SQLite's busy timeout does not cover this one lock.
  constexpr std::chrono::milliseconds kPause{10};
  while (sqlite3_exec(connection_.get(), "PRAGMA journal_mode = WAL", nullptr, nullptr, nullptr) ==
             SQLITE_BUSY &&
         (patience -= kPause) > Duration{}) {
    std::this_thread::sleep_for(kPause);
  }
  Check(sqlite3_errcode(connection_.get()));
  RunScript("PRAGMA synchronous = FULL; PRAGMA foreign_keys = true");
  if (version != migrations.size()) Migrate(migrations);
}

void Database::Open(const std::string& name, int flags, Duration patience) {
  sqlite3* opened = nullptr;
  const int result = sqlite3_open_v2(name.c_str(), &opened, flags | SQLITE_OPEN_URI, nullptr);
  connection_.reset(opened);
  Check(result);
  sqlite3_busy_timeout(opened, static_cast<int>(patience / std::chrono::milliseconds{1}));
  // A store may come from an untrusted source.
  sqlite3_db_config(opened, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
}

void Database::OpenToRead(Duration patience) {
  if (access(path_.c_str(), R_OK) != 0) throw Error("{}: {}", path_, LastSystemError());
  const auto folder = std::filesystem::absolute(path_).parent_path();
  const bool is_writable = access(path_.c_str(), W_OK) == 0 && access(folder.c_str(), W_OK) == 0;
  // Only a connection that may write can create and remove the WAL's two files.
  const bool is_immutable = !is_writable && !std::filesystem::exists(path_ + "-wal");
  Open(AsUri(path_) + (is_immutable ? "?immutable=1" : ""), SQLITE_OPEN_READWRITE, patience);
}

void Database::SwitchToCopy() {
  statements_.clear();
  const Connection original = std::move(connection_);
  Open("", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, {});  // a temporary file
  sqlite3_backup* const backup =
      sqlite3_backup_init(connection_.get(), "main", original.get(), "main");
  if (backup == nullptr) Check(sqlite3_errcode(connection_.get()));
  const int result = sqlite3_backup_step(backup, -1);
  sqlite3_backup_finish(backup);
  Check(result);
}

std::size_t Database::ReadVersion(Migrations migrations) {
  // One statement, because another writer may be creating the file right now.
  std::int64_t version = 0;
  ForEach(
      "SELECT *, (SELECT count(*) FROM sqlite_schema) AS objects FROM pragma_application_id, "
      "pragma_user_version",
      {}, [&](const Row& row) {
        version = row.Integer("user_version");
        const bool is_empty = version == 0 && row.Integer("objects") == 0;
        if (version < 0 || (!is_empty && row.Integer("application_id") != kApplicationId))
          throw Error("{}: this SQLite file is no store of fxfix's", path_);
      });
  if (version > std::ssize(migrations)) {
    throw Error(
        "{}: the store is of format {}, and this fxfix knows formats up to {}; use a later one",
        path_, version, migrations.size());
  }
  return static_cast<std::size_t>(version);
}

void Database::Migrate(Migrations migrations) {
  Transact([&] {
    for (const std::string_view script : migrations.subspan(ReadVersion(migrations)))
      RunScript(script);
    RunScript(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId,
                          migrations.size()));
  });
}

void Database::RunScript(std::string_view script) {
  Check(sqlite3_exec(connection_.get(), std::string(script).c_str(), nullptr, nullptr, nullptr));
}

sqlite3_stmt* Database::Prepare(const std::string& sql, const Values& values) {
  auto& statement = statements_[sql];
  if (!statement) {
    sqlite3_stmt* prepared = nullptr;
    Check(sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &prepared, nullptr));
    statement.reset(prepared);
  }
  int index = 0;
  for (const Cell& value : values) Check(Bind(statement.get(), ++index, value));
  return statement.get();
}

void Database::ForEach(const std::string& sql, const Values& values,
                       const std::function<void(const Row&)>& visit) {
  // A statement that is left half done would keep its lock.
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> running(Prepare(sql, values),
                                                                      sqlite3_reset);
  int result = SQLITE_OK;
  while ((result = sqlite3_step(running.get())) == SQLITE_ROW) visit(Row(running.get(), path_));
  Check(result);
}

void Database::Execute(const std::string& sql, const Values& values) {
  ForEach(sql, values, [](const Row& /*unused*/) {});
}

std::int64_t Database::Insert(std::string_view table, const Record& record) {
  std::vector<std::string_view> keys;
  Values values;
  for (const Field& field : record) {
    keys.push_back(field.key);
    values.push_back(field.cell);
  }
  Execute(fmt::format("INSERT INTO {} ({}) VALUES ({})", table, Join(keys, ","),
                      Join(std::vector<std::string_view>(keys.size(), "?"), ",")),
          values);
  return sqlite3_last_insert_rowid(connection_.get());
}

std::optional<std::int64_t> Database::TryFind(const std::string& sql, const Values& values) {
  std::optional<std::int64_t> found;
  ForEach(sql, values,
          [&](const Row& row) { found = found.value_or(row.Integer(row.FirstKey())); });
  return found;
}

void Database::Transact(const std::function<void()>& work) {
  int has_moved = 0;
  sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &has_moved);
  if (has_moved != 0) throw Error("{}: the store was moved or removed while it was open", path_);
  Execute("BEGIN IMMEDIATE");
  try {
    work();
    Execute("COMMIT");
  } catch (...) {
    sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
  // Only so that a copy of the main file alone is soon complete. The WAL has everything already.
  sqlite3_wal_checkpoint(connection_.get(), nullptr);
  sqlite3_db_release_memory(connection_.get());
}

void Database::Check(int result) const {
  if (result == SQLITE_OK || result == SQLITE_DONE) return;
  const std::string_view cause = sqlite3_errmsg(connection_.get());
  const int system_error = sqlite3_system_errno(connection_.get());
  if (result == SQLITE_NOTADB) throw Error("{}: this is no store, nor any SQLite file", path_);
  if (result == SQLITE_CORRUPT) throw Error("{}: the store is damaged: {}", path_, cause);
  if (result == SQLITE_BUSY) throw DiskError("{}: another program is writing to the store", path_);
  if (result == SQLITE_FULL || system_error == ENOSPC)
    throw DiskError("{}: the disk is full", path_);
  const std::string detail =
      system_error == 0 ? "" : ": " + std::generic_category().message(system_error);
  if (result == SQLITE_IOERR) throw DiskError("{}: {}{}", path_, cause, detail);
  throw Error("{}: {}{}", path_, cause, result == SQLITE_CANTOPEN ? detail : "");
}

}  // namespace fxfix
