-- Lets Debezium follow the tables. The server needs wal_level = logical.

-- By default PostgreSQL logs only the primary key of a row that is deleted or updated.
ALTER TABLE checkins REPLICA IDENTITY FULL;
ALTER TABLE friendships REPLICA IDENTITY FULL;
ALTER TABLE profiles REPLICA IDENTITY FULL;

CREATE PUBLICATION freshspot FOR TABLE checkins, friendships, profiles;

CREATE ROLE freshspot LOGIN REPLICATION;
GRANT SELECT ON checkins, friendships, profiles TO freshspot;
