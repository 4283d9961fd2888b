-- The tables of storage format 2. Never edit this.
-- The tests fill them with the rows of ../sqlite/format2.sql.
CREATE SCHEMA keyrail;
CREATE TABLE documents (
  key bigint PRIMARY KEY, collection text NOT NULL, id text COLLATE "C" NOT NULL, name bytea,
  UNIQUE (collection, id));
CREATE TABLE revisions (
  document bigint NOT NULL, revision bigint NOT NULL, tag text NOT NULL, modified bigint NOT NULL,
  summary text NOT NULL, PRIMARY KEY (document, revision));
CREATE TABLE parts (
  document bigint NOT NULL, born bigint NOT NULL, died bigint NOT NULL, start_time double precision,
  keys bigint NOT NULL, checksum bigint NOT NULL, bytes bytea NOT NULL, channel text NOT NULL);
ALTER TABLE parts ALTER bytes SET STORAGE EXTERNAL;
CREATE INDEX parts_by_life ON parts (document, died, start_time);
CREATE TABLE changes (
  sequence bigint PRIMARY KEY, collection text NOT NULL, id text NOT NULL, revision bigint NOT NULL,
  kind text NOT NULL, tag text NOT NULL);
CREATE TABLE deleted (
  deletion bigint PRIMARY KEY, date bigint NOT NULL, expires bigint NOT NULL,
  key bigint NOT NULL, collection text NOT NULL, id text COLLATE "C" NOT NULL, name bytea);
CREATE INDEX deleted_by_id ON deleted (collection, id, deletion);
CREATE INDEX deleted_by_expiry ON deleted (expires);
CREATE TABLE links (
  camera text COLLATE "C" NOT NULL, collection text NOT NULL, id text COLLATE "C" NOT NULL, kind text NOT NULL,
  PRIMARY KEY (camera, collection, id));
CREATE INDEX links_by_referent ON links (collection, id, camera);
CREATE TABLE format (version bigint NOT NULL);
INSERT INTO format VALUES (2);
