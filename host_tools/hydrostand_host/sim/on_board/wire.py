"""The pipe between the interpreter and the board model. Both sides import these numbers.

A request or a reply is some 32-bit words and perhaps bytes. Each exchange costs two switches of process, so a reply
also says what the interpreter may do by itself: sleep while nothing is due, and repeat a round of I2C transfers.
"""

# The words of a request.
OPERATION = 0
FIRST = 1
SECOND = 2
COUNT = 3  # of bytes
SPENT = 4  # µs of sleeps, flash reads and transfers since the last reply
FED = 5  # whether the watchdog was fed
PLAYED = 6  # transfers of the round
COMPUTED = 7  # real µs that the program spent computing, if that time is charged
REQUEST_WORDS = 8

# The words of a reply. Pins take two words each, the first for pins 0 to 24.
RESULT = 0
TICKS_MS = 1
PAST_MS = 2  # the µs that have passed since the millisecond in TICKS_MS began
TICKS_US = 3
LEVELS = 4
EDGES = 6  # since the last reply: each one's pin plus one, in six bits, four to a word
INTERRUPT = 8  # Ctrl-C
QUIET_US = 9  # for this long no pin changes, no meter changes its pace, and nobody looks
ROUND = 10  # how many transfers follow the reply's bytes
COUNTS = 11  # three words for each counter, good for QUIET_US: its count, and the phase and phase per µs of its meter
REPLY_WORDS = 20
PHASE_BITS = 30  # of a pulse
PINS_A_WORD = 25
MOST_COUNTERS = 3
MOST_EDGES = 8  # the size of the scheduler's queue; more are silently dropped

# A transfer of a round: five words. Bus and address; the bytes written as in I2C_WRITE_SHORT, or minus the count to
# read; its µs; and eight bytes of what is read.
TRANSFER_WORDS = 5
MOST_TRANSFERS = 40

FLASH_PROGRAM = 1
FLASH_ERASE = 2
FLASH_WAIT = 3  # reads come straight from the image, so only their time is told
SLEEP = 4
I2C_WRITE_SHORT = 5  # up to three bytes, packed into the second argument behind a 1
I2C_READ = 6
I2C_WRITE = 7
I2C_OPEN = 8
PIN_SETUP = 9
PIN_WRITE = 10
ADC_READ = 11
COUNTER_OPEN = 12
COUNTER_READ = 13
WATCHDOG = 14
RESET = 15
RTC_SECONDS = 16
RTC_SET = 17
MEMO_READ = 18
MEMO_WRITE = 19
UNIQUE_ID = 20
FREQUENCY = 21
FACT = 22
UART_WRITE = 23
NEXT_JOB = 24
JOB_TEXT = 25
TIMER = 26
ONE_WIRE_RESET = 27
ONE_WIRE_READ = 28
ONE_WIRE_WRITE = 29

# Arguments of FACT.
RESET_CAUSE = 0
RANDOM = 1
SLOWDOWN = 2
FLASH_SLOWNESS = 3
HAS_ONE_WIRE = 4

# Results of NEXT_JOB are four times the length of the text, plus one of these.
RUN_FILE = 0
RUN_RAW = 1
RUN_LINE = 2

BLOCK_SIZE = 4096
BLOCK_COUNT = 512
FLASH_CALL_US = 100  # ESP-IDF's own time for a read or a write, as reported from a real board
FLASH_READ_BYTES_PER_US = 10
TICKS_MASK = 0x3FFFFFFF
