-- Copied by rotas build from an application's migrations/0001_note.sql. Commit it; do not edit it.
-- The sites share one database, so each row names its own.
create table board_note (id integer primary key, site text not null, text text not null);

create index board_note_by_site on board_note (site, id);
