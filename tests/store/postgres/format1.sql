-- The tables of storage format 1, as the first release makes them. Never edit this.
-- The tests fill them with the rows of ../sqlite/format1.sql.
CREATE SCHEMA keyrail;
CREATE TABLE documents (
  key bigint PRIMARY KEY, collection text NOT NULL, id text COLLATE "C" NOT NULL, name bytea,
  UNIQUE (collection, id));
CREATE TABLE revisions (
  document bigint NOT NULL, revision bigint NOT NULL, tag text NOT NULL, modified bigint NOT NULL,
  summary text NOT NULL, PRIMARY KEY (document, revision));
CREATE TABLE parts (
  document bigint NOT NULL, born bigint NOT NULL, died bigint NOT NULL, start double precision,
  keys bigint NOT NULL, checksum bigint NOT NULL, bytes bytea NOT NULL);
ALTER TABLE parts ALTER bytes SET STORAGE EXTERNAL;
CREATE INDEX parts_by_life ON parts (document, died, start);
CREATE TABLE changes (
  sequence bigint PRIMARY KEY, collection text NOT NULL, id text NOT NULL, revision bigint NOT NULL,
  kind text NOT NULL, tag text NOT NULL);
CREATE TABLE format (version bigint NOT NULL);
INSERT INTO format VALUES (1);
