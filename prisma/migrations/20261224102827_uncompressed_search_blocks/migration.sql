-- A block is near the size at which Postgres compresses a row, and a keyword search reads every one.
ALTER TABLE "search_blocks" SET (toast_tuple_target = 8160);
