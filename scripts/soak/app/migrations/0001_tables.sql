-- north and south count the transfers made through each site, since a site invalidates only its own pages.
create table account (id integer primary key, name text not null, balance integer not null, north integer not null default 0, south integer not null default 0);
-- A token is not unique, so that a write which was made twice shows.
create table transfer (id integer primary key, token text not null, site text not null, payer integer not null, payee integer not null, amount integer not null);
create table entry (id integer primary key, transfer_id integer not null references transfer, account_id integer not null references account, amount integer not null);
create index entry_transfer on entry (transfer_id);
create table note (id integer primary key, token text not null, site text not null, text text not null);

-- For the mapper's limits.
create table link (id integer primary key, link_id integer references link, text text, day datetime);
create table wide (id integer primary key, c1 integer, c2 integer, c3 integer, c4 integer, c5 integer, c6 integer, c7 integer, c8 integer, c9 integer, c10 integer, c11 integer, c12 integer);
insert into link (id, link_id, text) values (1, 1, 'first');
insert into wide (id) values (1);
