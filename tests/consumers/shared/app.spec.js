import fetchMock from 'fetch-mock';
import * as msw from 'msw';
import * as mswNode from 'msw/node';
import { testFetchMock, testMSW, testRealServer } from './mock-specs.js';

testRealServer();
testMSW(msw, mswNode);
testFetchMock(fetchMock);
