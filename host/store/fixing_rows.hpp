// Fixings, to and from their tables.
#pragma once

#include "host/fixing/dossier.hpp"
#include "host/store/revisions.hpp"

namespace fxfix {

// All of it but its provenance.
[[nodiscard]] Revision DraftRevision(const Dossier& dossier);
[[nodiscard]] Receipt KeepFixing(Database& database, const Dossier& dossier, Revision draft);
[[nodiscard]] Fixing LoadFixing(Database& database, const Revision& revision);

}  // namespace fxfix
