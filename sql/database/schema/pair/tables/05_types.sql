-- The types of the columns that hold one of a few values.
CREATE TYPE strand AS ENUM ('+', '-');
CREATE TYPE letter AS ENUM ('A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'K', 'L', 'M',
                            'N', 'O', 'P', 'Q', 'R', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z');
CREATE TYPE occurrence_class AS ENUM ('unique super', 'non-unique super', 'non-nested local', 'nested local');
