// Both failed builds report an error on each line of Refused.kt that ends in "refused", and on no other.
def builds = new File(basedir, 'build.log').text.split('Scanning for projects').takeRight(2)
builds.each { log ->
    def errors = log.findAll(~/\[ERROR\] (?:file:)?(\S+Refused\.kt): ?\(?(\d+)/) { all, file, line -> [file, line as int] }
    def lines = new File(errors.first()[0]).readLines()
    assert errors.collect { it[1] }.toSet() == (1..lines.size()).findAll { lines[it - 1].endsWith('// refused') }.toSet()
}
return true
