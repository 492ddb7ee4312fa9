-- The sites share one database, so each row names its own.
create table board_note (id integer primary key, site text not null, text text not null);

create index board_note_by_site on board_note (site, id);
