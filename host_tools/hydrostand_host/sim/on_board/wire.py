"""The pipe between the interpreter and the board model. Both sides import these numbers.

A request is six 64-bit words and perhaps bytes; a reply is four words and perhaps bytes.
"""

# Requests: operation, two arguments, a count of bytes, µs spent since the last reply, watchdog fed.
REQUEST_WORDS = 6
# Replies: result, µs since reset, the pins' levels, the pins that have fallen since the last reply.
REPLY_WORDS = 4
INTERRUPT = 1 << 60  # among the fallen pins: Ctrl-C

FLASH_READ = 0
FLASH_PROGRAM = 1
FLASH_ERASE = 2
SLEEP = 3
I2C_WRITE_SHORT = 4  # up to seven bytes, packed into the second argument behind a 1
I2C_WRITE = 5
I2C_READ = 6
I2C_OPEN = 7
PIN_SETUP = 8
PIN_WRITE = 9
ADC_READ = 10
COUNTER_READ = 11
WATCHDOG = 12
RESET = 13
RTC_SECONDS = 14
RTC_SET = 15
MEMO_READ = 16
MEMO_WRITE = 17
FACT = 18
UART_WRITE = 19
NEXT_JOB = 20
JOB_TEXT = 21

# Arguments of FACT.
RESET_CAUSE = 0
UNIQUE_ID = 1
RANDOM = 2
SLOWDOWN = 3

# Results of NEXT_JOB are four times the length of the text, plus one of these.
RUN_FILE = 0
RUN_RAW = 1
RUN_LINE = 2

BLOCK_SIZE = 4096
BLOCK_COUNT = 512
