-- The ids of the proteins, and the hash of the method.
ALTER TABLE gene ADD COLUMN protein_id VARCHAR;
ALTER TABLE step ADD COLUMN method_sha256 VARCHAR;
