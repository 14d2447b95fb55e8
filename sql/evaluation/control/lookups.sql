-- :has_reference Gives whether any reference is stored.
SELECT count(*) > 0 FROM reference;
