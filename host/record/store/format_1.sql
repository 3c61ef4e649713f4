-- Format 1. Once released it never changes: a later format is a script that alters this one.
-- Times ending in _ns count nanoseconds from 1970 in UTC. An integer price is in billionths of the
-- feed's unit, and times the display factor it is conventional. Any other price is decimal text.

CREATE TABLE rulebooks (
  id INTEGER PRIMARY KEY,
  digest TEXT NOT NULL UNIQUE
);
CREATE TABLE rulebook_texts (
  rulebook INTEGER NOT NULL REFERENCES rulebooks,
  position INTEGER NOT NULL,  -- the whole rulebook, then each amendment
  toml TEXT NOT NULL,
  PRIMARY KEY (rulebook, position)
);

-- Rows are only ever added. Of a subject, the last revision that took force is in force.
CREATE TABLE revisions (
  id INTEGER PRIMARY KEY,
  kind TEXT NOT NULL CHECK (kind IN ('fixing', 'decisions')),
  subject TEXT NOT NULL,
  revision INTEGER NOT NULL,
  date TEXT NOT NULL,
  symbol TEXT NOT NULL,
  digest TEXT NOT NULL,
  merit INTEGER NOT NULL,
  took_force BOOLEAN NOT NULL,
  stored_ns INTEGER NOT NULL,
  source TEXT NOT NULL,
  supersedes TEXT,  -- the digest that the same live run gave before
  reinstates BOOLEAN NOT NULL,
  rulebook INTEGER NOT NULL REFERENCES rulebooks,
  seal TEXT NOT NULL,  -- a digest of this row
  UNIQUE (subject, revision)
);
CREATE INDEX revisions_by_date ON revisions (date, symbol);
CREATE VIEW in_force AS
  SELECT * FROM revisions AS this WHERE took_force AND NOT EXISTS (
    SELECT 1 FROM revisions WHERE subject = this.subject AND revision > this.revision AND took_force);

CREATE TABLE fixings (
  id INTEGER PRIMARY KEY REFERENCES revisions,
  security_id INTEGER,
  start_ns INTEGER NOT NULL,
  end_ns INTEGER NOT NULL,
  status TEXT NOT NULL,
  tier INTEGER,
  method TEXT NOT NULL,
  price TEXT,
  unrounded TEXT,
  trades INTEGER,
  volume INTEGER,
  published TEXT,
  tick TEXT NOT NULL,
  reason TEXT NOT NULL
);
CREATE TABLE notes (
  fixing INTEGER NOT NULL REFERENCES fixings,
  position INTEGER NOT NULL,
  note TEXT NOT NULL,
  PRIMARY KEY (fixing, position)
) WITHOUT ROWID;
CREATE TABLE doubts (
  fixing INTEGER NOT NULL REFERENCES fixings,
  position INTEGER NOT NULL,
  reading TEXT NOT NULL,
  tier INTEGER,
  price TEXT,
  PRIMARY KEY (fixing, position)
) WITHOUT ROWID;

CREATE TABLE evidence (
  fixing INTEGER NOT NULL REFERENCES fixings,
  position INTEGER NOT NULL,  -- the fixing's own, then that of a cross's legs
  symbol TEXT NOT NULL,
  rule TEXT NOT NULL,
  borrows_rule BOOLEAN NOT NULL,
  security_id INTEGER,
  display_factor TEXT,
  tick TEXT,
  origin TEXT NOT NULL,
  overdue BOOLEAN NOT NULL,
  flaws TEXT NOT NULL,
  whole_from_ns INTEGER,
  whole_until_ns INTEGER,
  lost_packets INTEGER NOT NULL,
  unapplied_corrections INTEGER NOT NULL,
  halted_ns INTEGER,
  published INTEGER,
  spot_pair TEXT,
  spot TEXT,  -- with its forward points
  trail INTEGER NOT NULL REFERENCES trails,
  read_ns INTEGER NOT NULL,
  -- The engine's sums. Those of 128 bits are text.
  notional TEXT NOT NULL,
  twice_mid_by_time TEXT NOT NULL,
  twice_mid_by_quote TEXT NOT NULL,
  twice_mid_by_second TEXT NOT NULL,
  volume INTEGER NOT NULL,
  trades INTEGER NOT NULL,
  fills INTEGER NOT NULL,
  quoted_ns INTEGER NOT NULL,
  quotes INTEGER NOT NULL,
  seconds INTEGER NOT NULL,
  faults INTEGER NOT NULL,
  PRIMARY KEY (fixing, position)
) WITHOUT ROWID;

-- Revisions and crosses that rest on the same trades and quotes share them.
CREATE TABLE trails (
  id INTEGER PRIMARY KEY,
  digest TEXT NOT NULL UNIQUE,
  start_ns INTEGER NOT NULL,
  end_ns INTEGER NOT NULL
);
CREATE TABLE trades (
  trail INTEGER NOT NULL REFERENCES trails,
  position INTEGER NOT NULL,
  time_ns INTEGER NOT NULL,
  price INTEGER,
  size INTEGER NOT NULL,
  fills INTEGER NOT NULL,
  trade_id INTEGER,
  fate TEXT NOT NULL,
  PRIMARY KEY (trail, position)
) WITHOUT ROWID;
CREATE TABLE quotes (
  trail INTEGER NOT NULL REFERENCES trails,
  position INTEGER NOT NULL,
  time_ns INTEGER NOT NULL,
  bid INTEGER,
  ask INTEGER,
  PRIMARY KEY (trail, position)
) WITHOUT ROWID;

-- A revision of decisions holds one day's options on one future, and the hedges in that future.
CREATE TABLE exercises (
  decisions INTEGER NOT NULL REFERENCES revisions,
  position INTEGER NOT NULL,
  account TEXT NOT NULL,
  product TEXT NOT NULL,
  expiry TEXT NOT NULL,
  type TEXT NOT NULL,
  strike TEXT NOT NULL,
  quantity INTEGER NOT NULL,
  underlying TEXT NOT NULL,
  decision TEXT NOT NULL,
  futures INTEGER,
  in_doubt BOOLEAN NOT NULL,
  against TEXT NOT NULL,
  price TEXT,
  ticks TEXT,
  value TEXT,
  currency TEXT NOT NULL,
  likely_decision TEXT,
  likely_futures INTEGER,
  note TEXT,
  status TEXT,  -- of the fixing; null for a settlement, or a price that the user gave
  expires TEXT,
  fixing TEXT,  -- the subject of that fixing
  users_window BOOLEAN NOT NULL,
  PRIMARY KEY (decisions, position)
) WITHOUT ROWID;
CREATE TABLE hedges (
  decisions INTEGER NOT NULL REFERENCES revisions,
  position INTEGER NOT NULL,
  date TEXT NOT NULL,
  account TEXT NOT NULL,
  underlying TEXT NOT NULL,
  futures INTEGER NOT NULL,
  value TEXT NOT NULL,
  currency TEXT NOT NULL,
  undecided INTEGER NOT NULL,
  likely_futures INTEGER NOT NULL,
  in_doubt BOOLEAN NOT NULL,
  PRIMARY KEY (decisions, position)
) WITHOUT ROWID;
